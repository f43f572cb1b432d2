#include "centmon/offline/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "centmon/core/wide_vectors.hpp"
#include "centmon/offline/reduce.hpp"
#include "sample/even_sample.hpp"
#include "sample/histogram_axes.hpp"
#include "sample/histogram_contents.hpp"
#include "sample/rows.hpp"
#include "sample/simulation_table.hpp"
#include "simulate/random.hpp"

namespace centmon {
namespace {

constexpr std::size_t largest_sample = 200'000;

/// Adds to sample r the one of `terms` that bit r names.
CENTMON_WIDE_VECTORS void add_by_bits(std::array<ImpactBinSums, 2> terms, std::uint64_t bits,
                                      std::span<ImpactBinSums> samples) {
  for (ImpactBinSums& sample : samples) {
    const ImpactBinSums& chosen = terms[bits & 1U];
    for (std::size_t i = 0; i < sample.terms.size(); ++i) sample.terms[i] += chosen.terms[i];
    bits >>= 1U;
  }
}

void read_events(TableReader& table, std::optional<std::size_t> n_hits, Simulation& simulation) {
  const auto e_sp = simulation.has_energy() ? std::optional(energy_column(table)) : std::nullopt;
  read_simulated_rows(table, simulation, [&](SimulatedEvent& event) {
    event.n_hits = number_or(table, n_hits, 0);
    event.e_sp = number_or(table, e_sp, 0);
  });
}

void read_bins(TableReader& table, const TableOptions& options, Simulation& simulation) {
  if (simulation.has_energy()) {
    throw InputError(table.name() +
                     ": a histogram of hits against b has no energy; give `observables = n_hits`");
  }
  const HistogramAxes meaning = HistogramAxes::of_simulation(table, options, simulation.warnings);
  BinTable bins = BinTable::read(table, 2);
  if (meaning.swapped) bins.swap_axes();
  make_shares(bins, options.progress, simulation.warnings);
  Histogram histogram = bins.histogram();
  if (const double top = histogram.grid.column(histogram.grid.columns() - 1).centre();
      top >= Simulation::largest_b_fm) {
    throw InputError(
        fmt::format("{}: its {} axis is taken for b, but has events at {:.4g}, and b must be in fm "
                    "and under {}. "
                    "If b is on the other axis, give `columns = b={}`",
                    table.name(), meaning.swapped ? 'y' : 'x', top, Simulation::largest_b_fm,
                    meaning.swapped ? 'x' : 'y'));
  }
  centre_unit_bins(histogram.grid.e_edges);
  const Grid& grid = histogram.grid;
  for (std::size_t bin = 0; bin < grid.size(); ++bin) {
    const double count = histogram.counts[bin];
    if (count == 0) continue;
    add_row(simulation,
            {.b = grid.column(bin / grid.rows()).centre(),
             .n_hits = std::max(0.0, grid.row(bin % grid.rows()).centre()),
             .weight = count,
             .entries = std::max(1.0, count * count / histogram.variance(bin))},
            table.name());
  }
}

}  // namespace

void ImpactBinSums::add(const ImpactBinSums& other, double factor) {
  for (std::size_t i = 0; i < terms.size(); ++i) terms[i] += factor * other.terms[i];
}

void Simulation::add(const SimulatedEvent& event) {
  for (const double value : {event.b, event.n_hits, event.e_sp, event.weight}) {
    if (!std::isfinite(value) || value < 0) {
      throw InputError(fmt::format("a simulated event has the value {}", value));
    }
  }
  if (event.b >= largest_b_fm) {
    throw InputError(fmt::format("b is {}, but must be in fm and under {}", event.b, largest_b_fm));
  }
  if (event.weight == 0) return;

  const double n = event.n_hits;
  const double e = event.e_sp;
  const ImpactBinSums unit{{1, event.weight / event.entries, event.b, n, n * n, e, e * e, n * e,
                            event.n_part, event.n_coll}};
  const auto b_bin = static_cast<std::size_t>(event.b / b_bin_fm);
  if (b_bin >= state_.sums.size()) state_.sums.resize(b_bin + 1);
  state_.sums[b_bin].back().add(unit, event.weight);
  // Each bootstrap sample moves the weight up or down by its standard deviation.
  const double spread = event.weight / std::sqrt(event.entries);
  std::array<ImpactBinSums, 2> moved{};
  moved[0].add(unit, event.weight - spread);
  moved[1].add(unit, event.weight + spread);
  add_by_bits(moved, scramble(state_.added), {state_.sums[b_bin].data(), bootstrap_samples});
  sample_evenly(state_.sample, state_.sample_stride, state_.added++, event, largest_sample);
}

void Simulation::merge(const Simulation& other) {
  const State& more = other.state_;
  if (more.has_energy != state_.has_energy) {
    throw InputError(other.source.name + " has other observables than " + source.name);
  }
  if (more.sums.size() > state_.sums.size()) state_.sums.resize(more.sums.size());
  for (std::size_t b_bin = 0; b_bin < more.sums.size(); ++b_bin) {
    for (std::size_t r = 0; r <= bootstrap_samples; ++r)
      state_.sums[b_bin][r].add(more.sums[b_bin][r]);
  }
  // Both samples must stand for their events in the same proportion.
  while (state_.sample_stride < more.sample_stride) halve(state_.sample, state_.sample_stride);
  for (std::size_t i = 0; i < more.sample.size(); ++i) {
    sample_evenly(state_.sample, state_.sample_stride, i * more.sample_stride, more.sample[i],
                  largest_sample);
  }
  state_.added += more.added;
  warnings.insert(warnings.end(), other.warnings.begin(), other.warnings.end());
  add_source(source, other.source);
}

std::vector<ImpactBinSums> Simulation::b_bins() const {
  return bootstrap_sample(bootstrap_samples);
}

std::vector<ImpactBinSums> Simulation::bootstrap_sample(std::size_t index) const {
  std::vector<ImpactBinSums> result(state_.sums.size());
  std::ranges::transform(state_.sums, result.begin(),
                         [&](const auto& all) { return all.at(index); });
  return result;
}

Simulation read_simulation(const std::string& path, bool with_energy, const TableOptions& options) {
  std::vector<TableReader::Layout> layouts = histogram_layouts(2);
  layouts.insert(layouts.begin(), {"b", "n_hits"});
  TableReader table(path, layouts, options);
  Simulation simulation(with_energy);
  if (table.layout() == 0) {
    read_events(table, table.column("n_hits"), simulation);
  } else {
    read_bins(table, options, simulation);
  }
  simulation.source = source_of(table, "sim");
  return simulation;
}

Simulation read_geometry(const std::string& path, const TableOptions& options) {
  TableReader table(path, {{"b", "n_part"}}, options);
  Simulation simulation(false);
  read_events(table, std::nullopt, simulation);
  simulation.source = source_of(table, "sim");
  return simulation;
}

}  // namespace centmon
