#include "centmon/offline/run_period.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "centmon/offline/reduce.hpp"
#include "options.hpp"
#include "period/read_rows.hpp"
#include "sample/even_sample.hpp"
#include "sample/joined_files.hpp"
#include "simulate/random.hpp"

namespace centmon {
namespace {

constexpr std::size_t most_kept = 4'000'000;
constexpr std::size_t most_runs = 100'000;
/// A histogram is turned into this many events at most.
constexpr double most_from_histogram = 200'000;

/// Beyond a histogram's axes, pile-up may put this fraction. More is the top of the spectrum
/// itself.
constexpr double most_outside = 0.02;

/// Halves the largest samples.
void thin(RunPeriod& period) {
  std::vector<RunPeriod::Sample*> samples{&period.removed};
  for (auto& [number, run] : period.runs)
    samples.insert(samples.end(), {&run.data, &run.reference});
  const auto size = [](const RunPeriod::Sample* sample) { return sample->events.size(); };
  const std::size_t largest = size(std::ranges::max(samples, {}, size));
  period.kept = 0;
  for (RunPeriod::Sample* sample : samples) {
    if (size(sample) > largest / 2) halve(sample->events, sample->stride);
    sample->events.shrink_to_fit();
    period.kept += size(sample);
  }
}

void merge_into(RunPeriod& period, RunPeriod::Sample& sample, const RunPeriod::Sample& more) {
  const double weight = sample.weight + more.weight;
  for (RunPeriod::Event event : more.events) {
    event.weight *= static_cast<float>(more.stride);
    period.add(sample, event);
  }
  sample.weight = weight;
}

}  // namespace

bool PeriodOptions::empty() const {
  return where.empty() && define_n_hits.empty() && define_e_sp.empty() && correct.empty() &&
         !per_run;
}

Corrections PeriodOptions::corrections() const {
  require(correct.size() <= most_curves, "`correct`",
          fmt::format("may be given {} times at most", most_curves));
  Corrections result{where, define_n_hits, define_e_sp};
  for (const std::string& column : correct) {
    require(std::ranges::count(correct, column) == 1, "`correct`", "names " + column + " twice");
    require(column != "n_hits" && column != "e_sp", "`correct`",
            "takes a column other than the observables");
    require(column != "run", "`correct`", "fits a smooth curve; for the runs, give `per_run`");
    result.curves.push_back({.column = column, .gain_n = {1, 1}, .gain_e = {1, 1}});
  }
  const Corrector corrector(result, true);
  for (const char* name : {"spill", "event_id", "time_ns", "trigger_fired", "trigger_accepted"}) {
    if (std::ranges::count(corrector.columns(), name) == 0) continue;
    throw InputError(need_for(name, result) +
                     ", which a stream does not carry as a further column. Send it under another "
                     "name, or select triggers in the configuration");
  }
  return result;
}

std::vector<std::string> columns_of(const RunPeriod& period) {
  Corrections corrections = period.options.corrections();
  if (period.options.per_run) corrections.runs.emplace_back();
  return Corrector(corrections, period.has_energy).columns();
}

void RunPeriod::add(Sample& sample, const Event& event) {
  sample.weight += event.weight;
  if (sample.added++ % sample.stride != 0) return;
  sample.events.push_back(event);
  if (runs.size() > most_runs)
    throw InputError(fmt::format("the data have over {} runs; is that column the run?", most_runs));
  if (++kept > most_kept) thin(*this);
}

void RunPeriod::read(const std::vector<std::string>& paths, const DataOptions& reading,
                     const TableOptions& table_options) {
  if (paths.empty()) throw InputError("there are no data files");
  JoinedFiles files;
  for (const std::string& path : paths) {
    report(table_options.progress, "reading " + path);
    const auto table = open_table(path, columns_of(*this), table_options);
    read_rows(*table, reading, *this);
    const auto unit_of = [&](const std::string& name, const std::string& formula) {
      const auto column = formula.empty() ? table->find(name) : std::nullopt;
      return column ? table->unit(*column) : "";
    };
    if (files.add(*table, {unit_of("n_hits", options.define_n_hits),
                           has_energy ? unit_of("e_sp", options.define_e_sp) : ""}))
      files.note_column(*table, "weight", table->find("weight").has_value());
  }
  files.require_rows();
  join_units(hits.unit, files.units()[0], files.name(), "n_hits");
  join_units(energy.unit, files.units()[1], files.name(), "e_sp");
  warnings.insert(warnings.end(), files.warnings.begin(), files.warnings.end());
  if (source.name.empty()) {
    source = files.source();
  } else {
    add_source(source, files.source());
  }
}

void RunPeriod::add(std::uint32_t run, const RecordedData& data, const RunConstants& divided_by) {
  const Histogram& histogram = data.histogram;
  const Grid& grid = histogram.grid;
  if (options.per_run && histogram.outside > most_outside * histogram.total()) {
    throw InputError(fmt::format(
        "{:.1f}% of its events lie beyond its histogram's axes, so its gain cannot be told",
        100 * histogram.outside / histogram.total()));
  }
  const double weight = std::max(1.0, histogram.total() / most_from_histogram);
  Random random(run);
  const auto within = [&](Interval bin, double gain) {
    return static_cast<float>(gain * std::lerp(std::max(bin.low, 0.0), bin.high, uniform(random)));
  };
  Run& to = runs[run];
  double due = 0.5;
  // What lay beyond the bins stands well beyond them, where it counts as recorded and is not
  // fitted.
  const double far = 3 * grid.n_edges.back();
  for (std::size_t bin = 0; bin <= grid.size(); ++bin) {
    const bool outside = bin == grid.size();
    due += (outside ? histogram.outside : histogram.counts[bin]) / weight;
    while (due >= 1) {
      --due;
      add(to.data, {within(outside ? Interval{far, far} : grid.column(bin / grid.rows()),
                           divided_by.gain_n.value),
                    within(grid.row(bin % grid.rows()), divided_by.gain_e.value),
                    static_cast<float>(weight)});
    }
  }
  for (const MaskCount& count : data.masks) {
    const double events = std::min(count.total, most_from_histogram / 100);
    for (int i = 0; i < events; ++i) {
      add(to.reference, {static_cast<float>(count.n_hits * divided_by.gain_n.value), 0,
                         static_cast<float>(count.total / events),
                         (i + 0.5) / events < count.passed / count.total});
    }
  }
  hits.step = data.hits.step;
  energy.step = data.energy.step;
  warnings.insert(warnings.end(), data.warnings.begin(), data.warnings.end());
}

void RunPeriod::merge(const RunPeriod& other) {
  join_units(hits.unit, other.hits.unit, other.source.name, "n_hits");
  join_units(energy.unit, other.energy.unit, other.source.name, "e_sp");
  for (const auto& [number, run] : other.runs) {
    merge_into(*this, runs[number].data, run.data);
    merge_into(*this, runs[number].reference, run.reference);
  }
  merge_into(*this, removed, other.removed);
  warnings.insert(warnings.end(), other.warnings.begin(), other.warnings.end());
  add_source(source, other.source);
}

}  // namespace centmon
