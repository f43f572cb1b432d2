#include "cli/period_arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "centmon/online/runs.hpp"
#include "cli/archived_data.hpp"

namespace centmon::cli {
namespace {

/// Whether two calibrations do the same to an event, but for its run's gains.
bool same_stage(const Corrections& a, const Corrections& b) {
  const auto formulas = [](const Corrections& c) {
    return std::tie(c.where, c.define_n_hits, c.define_e_sp);
  };
  const auto shape = [](const GainCurve& c) {
    return std::tie(c.column, c.low, c.high, c.gain_n, c.gain_e);
  };
  return formulas(a) == formulas(b) && std::ranges::equal(a.curves, b.curves, {}, shape, shape);
}

void read_archive(const std::string& archive, const DataArguments& input, const FitOptions& fit,
                  RunPeriod& period) {
  if (!period.options.corrections().empty()) {
    throw InputError(archive +
                     " holds histograms, so --where, --define and --correct need the events "
                     "themselves. Only --per-run works from an archive");
  }
  std::vector<std::optional<std::uint32_t>> numbers;
  if (period.options.per_run && !input.run)
    std::ranges::copy(archived_runs(archive), std::back_inserter(numbers));
  if (numbers.empty()) numbers.push_back(run_number(input.run));
  const DataOptions::Energy energy = input.reading(fit).energy;
  const ConfiguredTriggers triggers = input.triggers(fit);
  std::map<std::string, Corrections> by_file{{"", {}}};
  note("reading " + archive);
  for (const std::optional<std::uint32_t> number : numbers) {
    std::optional<ArchivedRun> run;
    RecordedData data;
    const auto succeeds = [&](const auto& step) {
      try {
        step();
        return true;
      } catch (const InputError& error) {
        if (numbers.size() == 1) throw;
        period.warnings.push_back(
            fmt::format("Run {} is left out: {}", number.value_or(0), error.what()));
        return false;
      }
    };
    if (!succeeds([&] { data = run.emplace(archive, number).data(energy, triggers); }) || !run)
      continue;
    const std::string file = run->corrected_by().value_or("");
    if (!by_file.contains(file)) by_file[file] = load_calibration(file).corrections;
    const Corrections& applied = by_file[file];
    if (period.runs.empty()) {
      period.applied = applied;
      period.has_energy = data.has_energy();
      period.source = data.source;
    } else if (!same_stage(applied, period.applied) || data.has_energy() != period.has_energy) {
      throw InputError(
          fmt::format("{}: the runs {} and {} were recorded with other observables, selections or "
                      "curves; give an archive of one kind",
                      archive, period.runs.begin()->first, run->number()));
    }
    const RunConstants* const constants = applied.constants_for(run->number());
    succeeds([&] {
      period.add(run->number(), data, constants != nullptr ? *constants : RunConstants{});
    });
  }
  if (period.runs.empty())
    throw InputError(archive + " has no run that can be read. " + period.warnings.front());
  if (period.runs.size() > 1)
    period.source.name =
        fmt::format("runs {} to {}", period.runs.begin()->first, period.runs.rbegin()->first);
}

}  // namespace

std::vector<Option> PeriodArguments::options() {
  return {{"--where", "FORMULA", &where,
           "Keep only the data's events for which this holds, now and when classifying"},
          {"--define", "NAME=FORMULA", &definitions,
           "Make n_hits or e_sp from other columns, in the simulation too"},
          {"--correct", "COLUMN", &correct,
           "Fit and divide out a smooth gain against this column; may repeat"},
          {"--per-run", "", &per_run, "Fit and divide out each run's gains"}};
}

PeriodOptions PeriodArguments::parsed() const {
  auto defined = assignments(definitions, {"n_hits", "e_sp"}, "--define");
  for (const auto& [name, formula] : defined) {
    if (formula.empty()) throw InputError("--define " + name + "= has no formula");
  }
  PeriodOptions result{.define_n_hits = defined["n_hits"],
                       .define_e_sp = defined["e_sp"],
                       .correct = correct,
                       .per_run = per_run};
  for (const std::string& formula : where) {
    if (formula.empty()) throw InputError("--where has no formula");
    // Each is read alone first, so that an error's place is that in the user's own text.
    static_cast<void>(PeriodOptions{.where = formula}.corrections());
    result.where +=
        where.size() == 1 ? formula : (result.where.empty() ? "(" : " && (") + formula + ")";
  }
  static_cast<void>(result.corrections());
  return result;
}

bool was_corrected(const DataArguments& input) {
  const std::optional<std::string> archive = input.archive();
  return archive && ArchivedRun(*archive, run_number(input.run)).corrected_by();
}

RunPeriod read_period(const DataArguments& input, const PeriodOptions& options,
                      const FitOptions& fit) {
  const DataOptions reading = input.reading(fit);
  RunPeriod period{.options = options,
                   .has_energy = reading.energy != DataOptions::Energy::ignored};
  input.label(period.hits, period.energy);  // A mistake shows before the files are read.
  if (reading.events || reading.density)
    throw InputError(
        "--events and --contents are for a histogram, and a selection or a correction needs "
        "events");
  if (const std::optional<std::string> archive = input.archive()) {
    read_archive(*archive, input, fit, period);
  } else {
    period.read(input.data_files(), reading, input.table.parsed());
  }
  input.label(period.hits, period.energy);
  return period;
}

}  // namespace centmon::cli
