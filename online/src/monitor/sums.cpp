#include "centmon/online/sums.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "centmon/core/text.hpp"
#include "monitor/adding.hpp"
#include "monitor/ledger.hpp"

namespace centmon {
namespace {

/// Calls `visit` with each pair of corresponding histograms.
template <typename Target, typename Visit>
void zip(Target& a, const Sums& b, Visit visit) {
  visit(a.class_counts, b.class_counts);
  visit(a.hits_energy, b.hits_energy);
  visit(a.b_per_class, b.b_per_class);
  visit(a.centrality, b.centrality);
  for (std::size_t i = 0; i < a.pairs.size(); ++i) {
    visit(a.pairs[i].total_by_hits, b.pairs[i].total_by_hits);
    visit(a.pairs[i].passed_by_hits, b.pairs[i].passed_by_hits);
    visit(a.pairs[i].total_by_centrality, b.pairs[i].total_by_centrality);
    visit(a.pairs[i].passed_by_centrality, b.pairs[i].passed_by_centrality);
  }
}

void require_alike(const Sums& a, const Sums& b) {
  if (a.calibration_id != b.calibration_id) {
    throw InputError("sums of calibration " + printable(b.calibration_id) +
                     " cannot be merged with those of calibration " + a.calibration_id);
  }
  if (a.selected_trigger != b.selected_trigger && a.events() > 0 && b.events() > 0)
    refuse_selections(a.selected_trigger, b.selected_trigger);
  const auto same_pair = [](const PairCounts& x, const PairCounts& y) {
    return x.probe == y.probe && x.reference == y.reference;
  };
  if (!std::ranges::equal(a.pairs, b.pairs, same_pair)) {
    throw InputError("sums with different pairs of triggers cannot be merged");
  }
  zip(a, b, [](const Counts& x, const Counts& y) {
    if (x.size() != y.size()) throw InputError("histograms with different bins cannot be merged");
  });
}

Axis axis_of(const Observable& observable, const std::vector<double>& edges) {
  Axis axis{.title = observable.title, .unit = observable.unit, .overflow = true};
  if (!edges.empty()) {
    axis.bins = edges.size() - 1;
    axis.low = edges.front();
    axis.width = (edges.back() - edges.front()) / static_cast<double>(axis.bins);
  }
  return axis;
}

}  // namespace

void refuse_selections(const std::string& ours, const std::string& theirs) {
  const auto named = [](const std::string& trigger) {
    return trigger.empty() ? "no selected trigger" : "the selected trigger " + printable(trigger);
  };
  throw InputError("sums with " + named(theirs) + " cannot be merged with those with " +
                   named(ours));
}

std::size_t Axis::entry_of(double value) const {
  return static_cast<std::size_t>(
      std::clamp((value - low) / width, 0.0, static_cast<double>(entries() - 1)));
}

Binning Binning::of(const Calibration& calibration) {
  constexpr double b_bin_fm = 0.25;
  // Without b there is one bin, which only counts each class's events.
  const double largest_b =
      calibration.model.has_b() ? calibration.model.impact_parameter.b.back() : 0;
  return {
      .hits = axis_of(calibration.hits, calibration.data.grid.n_edges),
      .energy = axis_of(calibration.energy, calibration.data.grid.e_edges),
      .classes = {.title = "Centrality class",
                  .low = -0.5,
                  .bins = calibration.classes.classes.size()},
      .centrality = {.title = "Centrality", .unit = "%", .width = 2, .bins = 50},
      .b = {.title = calibration.model.has_b() ? "Impact parameter" : "Impact parameter: not known",
            .unit = "fm",
            .width = b_bin_fm,
            .bins = static_cast<std::size_t>(std::floor(largest_b / b_bin_fm)) + 1}};
}

std::uint64_t Sums::events() const { return std::reduce(hits_energy.begin(), hits_energy.end()); }

Sums& Sums::operator+=(const Sums& other) {
  require_alike(*this, other);
  if (selected_trigger != other.selected_trigger && other.events() > 0)
    selected_trigger = other.selected_trigger;
  start = std::min(start, other.start);
  end = std::max(end, other.end);
  counters += other.counters;
  zip(*this, other,
      [](Counts& x, const Counts& y) { std::ranges::transform(x, y, x.begin(), std::plus{}); });
  return *this;
}

Sums Sums::since(const Sums& earlier) const {
  require_alike(*this, earlier);
  Sums result = *this;
  result.start = earlier.end;
  result.counters = counters.since(earlier.counters);
  zip(result, earlier,
      [](Counts& x, const Counts& y) { std::ranges::transform(x, y, x.begin(), count_since); });
  return result;
}

}  // namespace centmon
