#include <algorithm>
#include <cmath>

#include "analysis/period_analysis.hpp"

namespace centmon {
namespace {

/// A bin in which the model expects fewer events says nothing about an efficiency.
constexpr double least_inelastic = 10;

/// The monitor's bins, joined in groups that make about 40.
Axis wider(Axis axis) {
  const std::size_t group = (axis.bins + 39) / 40;
  axis.width *= static_cast<double>(group);
  axis.bins /= group;
  axis.overflow = false;
  return axis;
}

std::vector<double> edges_of(const Axis& axis) {
  return regular_edges(axis.low, axis.width, axis.bins);
}

TurnOn ratio(std::string name, Axis axis, const std::vector<double>& recorded,
             const std::vector<double>& probabilities, double total) {
  TurnOn curve{.name = std::move(name), .axis = std::move(axis)};
  for (std::size_t i = 0; i < recorded.size(); ++i) {
    const Estimate efficiency = efficiency_of(recorded[i], total * probabilities[i]);
    curve.efficiency.push_back(static_cast<float>(efficiency.value));
    curve.error.push_back(static_cast<float>(efficiency.error));
  }
  return curve;
}

/// Where the curve first reaches `level`, going from its inefficient end.
std::optional<double> crossing(const TurnOn& curve, double level, bool from_top) {
  const std::size_t count = curve.efficiency.size();
  for (std::size_t step = 1; step < count; ++step) {
    const std::size_t before = from_top ? count - step : step - 1;
    const std::size_t after = from_top ? before - 1 : step;
    if (curve.efficiency[before] >= level) break;
    if (!(curve.efficiency[after] >= level) || std::isnan(curve.efficiency[before])) continue;
    const double way =
        (level - curve.efficiency[before]) / (curve.efficiency[after] - curve.efficiency[before]);
    return curve.axis.edge(static_cast<double>(before) + 0.5 + (from_top ? -way : way));
  }
  return std::nullopt;
}

TurnOn with_crossings(TurnOn curve, bool from_top) {
  curve.at_50 = crossing(curve, 0.5, from_top);
  curve.at_95 = crossing(curve, 0.95, from_top);
  return curve;
}

}  // namespace

Estimate efficiency_of(double recorded, double inelastic) {
  if (inelastic < least_inelastic) return {.value = NAN, .error = NAN};
  return {.value = recorded / inelastic, .error = std::sqrt(std::max(recorded, 1.0)) / inelastic};
}

std::vector<TurnOn> turn_ons_of(const Histogram& data, const LiveFit& fit, const Binning& binning,
                                const ModelMap& map) {
  const auto against = [&](std::string name, const Axis& axis, const Grid& grid) {
    return ratio(std::move(name), axis, data.rebinned(grid).counts,
                 map.probabilities(grid, fit.drift), fit.total);
  };
  const Axis hits = wider(binning.hits);
  std::vector<TurnOn> curves{against("hits", hits, {.n_edges = edges_of(hits)})};
  // The smooth step gives a far steadier 95% point than the bins themselves.
  if (fit.step) {
    curves.back().at_50 = fit.step->hits_at(0);
    curves.back().at_95 = fit.step->hits_at(1.645);
  }
  if (binning.energy.bins > 0) {
    const Axis energy = wider(binning.energy);
    const Grid rows{.n_edges = {data.grid.n_edges.front(), data.grid.n_edges.back()},
                    .e_edges = edges_of(energy)};
    curves.push_back(with_crossings(against("energy", energy, rows), false));
  }
  const Axis c_b{.title = "Centrality c_b",
                 .unit = "%",
                 .width = 100.0 / ModelMap::c_b_bins,
                 .bins = ModelMap::c_b_bins};
  const std::vector<double> flat(c_b.bins, 1.0 / ModelMap::c_b_bins);
  curves.push_back(with_crossings(
      ratio("c_b", c_b, map.by_c_b(ModelMap::undrifted(data, fit.drift)), flat, fit.total), true));
  return curves;
}

}  // namespace centmon
