#include "cli/period_arguments.hpp"

#include "cli/archived_data.hpp"

namespace centmon::cli {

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

RunPeriod read_period(const DataArguments& input, const PeriodOptions& options,
                      const FitOptions& fit) {
  RunPeriod period{.options = options,
                   .has_energy = fits_energy(fit.method) && input.observables != "n_hits"};
  const auto triggers = ConfiguredTriggers::of(input.config, fit.epsilon_from_masks);
  note("reading " + input.data);
  period.read(input.data, {.all_events = input.all_events, .triggers = triggers.masks},
              input.table.parsed());
  return period;
}

}  // namespace centmon::cli
