#include "centmon/offline/recorded_data.hpp"

#include <fmt/core.h>
#include <boost/sort/pdqsort/pdqsort.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "sample/rows.hpp"

namespace centmon {
namespace {

/// An axis has at least this many cells, unless the data's own step is coarser.
constexpr double least_cells = 1024;
constexpr double most_hit_bins = 160;
constexpr double most_energy_bins = 96;

/// An axis ends well above nearly all events, which leaves room for a gain to rise. The second
/// bound holds when more than 0.5% of the events are wild.
double axis_top(const std::function<double(double)>& quantile, const std::string& name) {
  const double top = std::min(1.3 * quantile(0.995), 2.5 * quantile(0.95));
  if (!(top > 0) || quantile(0.995) == quantile(0.005)) {
    throw InputError("nearly all of the data's events have the same " + name);
  }
  return top;
}

Observable with_cells(ValueLattice lattice, double top) {
  const double widest = top / least_cells;
  if (lattice.step == 0) return {.cell = widest};
  const double low = lattice.origin - lattice.step / 2;
  return {.step = lattice.step,
          .low = low > 1e-9 * lattice.step ? low - lattice.step : std::min(low, 0.0),
          .cell = lattice.step * std::max(1.0, std::floor(widest / lattice.step))};
}

/// Up to `most` equal bins that reach `top`, each a multiple of `unit`, which is whole cells.
std::vector<double> monitor_edges(const Observable& observable, double top, double most,
                                  double unit) {
  const double width = unit * std::ceil((top - observable.low) / most / unit);
  const double bins = std::ceil((top - observable.low) / width);
  return regular_edges(observable.low, width, static_cast<std::size_t>(bins));
}

struct Axis {
  Observable observable;
  std::vector<double> edges;
};

Axis axis_for(const std::vector<RecordedEvent>& sample, double RecordedEvent::* member,
              double most_bins, const std::string& name) {
  std::vector<std::pair<double, double>> ranked;
  ranked.reserve(sample.size());
  for (const RecordedEvent& event : sample) ranked.emplace_back(event.*member, event.weight);
  boost::sort::pdqsort_branchless(ranked.begin(), ranked.end(),
                                  [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<double> values;
  values.reserve(sample.size());
  double total = 0;
  for (auto& [value, weight] : ranked) {
    values.push_back(value);
    weight = total += weight;
  }
  const double top = axis_top(
      [&](double probability) {
        return std::ranges::lower_bound(ranked, probability * total, {},
                                        &std::pair<double, double>::second)
            ->first;
      },
      name);
  const Observable observable = with_cells(ValueLattice::of(std::move(values)), top);
  return {observable, monitor_edges(observable, top, most_bins, observable.cell)};
}

/// A histogram shows the step of its values only by edges that avoid them: with bins of 2.5 from
/// -0.125, the values are multiples of 0.25.
Axis axis_for(const std::vector<double>& edges, const std::vector<double>& counts, double most_bins,
              const std::string& name) {
  const double top = axis_top(
      [&](double probability) { return histogram_quantile(edges, counts, probability); }, name);
  const std::size_t middle = counts.size() / 2;
  const double width = edges[middle + 1] - edges[middle];
  const double below_zero = width - std::fmod(std::max(edges[middle], 0.0) + width, width);
  const double steps = std::round(width / (2 * below_zero));
  const bool stepped =
      steps >= 1 && steps < 1e4 && std::abs(2 * below_zero * steps / width - 1) < 1e-3;

  // Cells divide the file's bins, and the monitor's bins are made of them, so neither aliases.
  Observable observable = with_cells({.step = stepped ? width / steps : 0}, top);
  if (stepped) {
    double per_cell = std::round(observable.cell / observable.step);
    while (steps > 1 && std::fmod(steps, per_cell) != 0) --per_cell;
    observable.cell = per_cell * observable.step;
  } else if (width > observable.cell) {
    observable.cell = width / std::ceil(width / observable.cell);
  }
  return {observable, monitor_edges(observable, top, most_bins, std::max(width, observable.cell))};
}

/// Empty bins are often left out of a file, but they are part of what a fit must describe.
std::vector<double> extended(std::vector<double> edges, double low, double high) {
  constexpr std::size_t most_added = 10'000;
  const double first = edges[1] - edges[0];
  const double last = edges.back() - edges[edges.size() - 2];
  const std::size_t limit = edges.size() + most_added;
  while (edges.front() > low + first / 2 && edges.size() < limit) {
    edges.insert(edges.begin(), edges.front() - first);
  }
  while (edges.back() < high - last / 2 && edges.size() < limit)
    edges.push_back(edges.back() + last);
  return edges;
}

/// Whether the last column is too full to be the end of the distribution.
bool is_cut_off(const Histogram& histogram, double variance_per_count) {
  constexpr double least_events = 100;
  std::vector<double> densities = histogram.column_sums();
  if (densities.back() < least_events * variance_per_count) return false;
  for (std::size_t i = 0; i < densities.size(); ++i)
    densities[i] /= histogram.grid.column(i).width();
  const double last = densities.back();
  std::ranges::sort(densities);
  return last > densities[densities.size() / 2] / 20;
}

RecordedData with_axes(const Axis& hits, const Axis& energy) {
  RecordedData data{.hits = hits.observable,
                    .energy = energy.observable,
                    .monitor_grid = {.n_edges = hits.edges, .e_edges = energy.edges}};
  data.hits.title = "Track hits";
  data.energy.title = "Spectator energy";
  return data;
}

}  // namespace

RecordedData RecordedData::suited_to(const std::vector<RecordedEvent>& sample, bool with_energy) {
  if (sample.empty()) throw InputError("the data have no events");
  const Axis hits = axis_for(sample, &RecordedEvent::n_hits, most_hit_bins, "n_hits");
  const Axis energy =
      with_energy ? axis_for(sample, &RecordedEvent::e_sp, most_energy_bins, "e_sp") : Axis{};
  RecordedData data = with_axes(hits, energy);
  const double cells = std::round((hits.edges.back() - hits.edges.front()) / data.hits.cell);
  data.histogram = Histogram::empty(
      {.n_edges = regular_edges(data.hits.low, data.hits.cell, static_cast<std::size_t>(cells)),
       .e_edges = energy.edges});
  return data;
}

RecordedData RecordedData::from_events(const std::vector<RecordedEvent>& events, bool with_energy) {
  RecordedData data = suited_to(events, with_energy);
  double squares = 0;
  for (const RecordedEvent& event : events) {
    data.histogram.fill(event.n_hits, event.e_sp, event.weight);
    squares += event.weight * event.weight;
  }
  data.variance_per_count = squares / data.histogram.total();
  return data;
}

RecordedData RecordedData::from_histogram(Histogram histogram) {
  Grid& grid = histogram.grid;
  centre_unit_bins(grid.n_edges);
  centre_unit_bins(grid.e_edges);
  const Axis hits = axis_for(grid.n_edges, histogram.column_sums(), most_hit_bins, "n_hits");
  Grid full{.n_edges = extended(grid.n_edges, hits.edges.front(), hits.edges.back())};
  Axis energy;
  if (!grid.e_edges.empty()) {
    energy = axis_for(grid.e_edges, histogram.row_sums(), most_energy_bins, "e_sp");
    full.e_edges = extended(grid.e_edges, energy.edges.front(), energy.edges.back());
  }
  RecordedData data = with_axes(hits, energy);
  if (!histogram.variances.empty()) {
    data.variance_per_count = std::reduce(histogram.variances.begin(), histogram.variances.end()) /
                              (histogram.total() - histogram.outside);
  }
  if (is_cut_off(histogram, data.variance_per_count)) {
    data.cut_off = grid.n_edges.back();
    if (histogram.outside == 0) {
      data.warnings.push_back(
          fmt::format("The histogram ends at {:g} while its bins are still full, so the fit stops "
                      "there. The events "
                      "beyond are missing from the recorded count, to which epsilon refers.",
                      *data.cut_off));
    }
  }
  data.histogram = histogram.rebinned(std::move(full));
  return data;
}

}  // namespace centmon
