#include "centmon/core/nodes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace centmon {

double graded_c_b(double position) { return (1 - std::cos(std::numbers::pi * position)) / 2; }

const Nodes& Nodes::get() {
  static const Nodes nodes = [] {
    Nodes made{};
    for (std::size_t i = 0; i < node_count; ++i) {
      made.edges[i + 1] = graded_c_b(static_cast<double>(i + 1) / node_count);
      made.c_b[i] = (made.edges[i] + made.edges[i + 1]) / 2;
      made.prior[i] = made.edges[i + 1] - made.edges[i];
    }
    return made;
  }();
  return nodes;
}

NodeImpacts NodeImpacts::of(const ImpactParameterMap& map) {
  constexpr int points = 16;
  const Nodes& nodes = Nodes::get();
  NodeImpacts impacts{};
  std::ranges::transform(nodes.edges, impacts.edges.begin(), std::cref(map));
  for (std::size_t i = 0; i < node_count; ++i) {
    for (int point = 0; point < points; ++point) {
      const double b = map(nodes.edges[i] + nodes.prior[i] * (point + 0.5) / points);
      impacts.mean[i] += b / points;
      impacts.mean_square[i] += b * b / points;
    }
  }
  return impacts;
}

PosteriorSummary PosteriorSummary::of(const NodeValues& weights, const NodeImpacts& impacts) {
  const NodeValues& c_b = Nodes::get().c_b;
  NodeEdges below{};
  double sum_c = 0;
  double sum_b = 0;
  double sum_b2 = 0;
  double sum = 0;
  for (std::size_t i = 0; i < node_count; ++i) {
    sum += weights[i];
    below[i + 1] = sum;
    sum_c += weights[i] * c_b[i];
    sum_b += weights[i] * impacts.mean[i];
    sum_b2 += weights[i] * impacts.mean_square[i];
  }
  if (!(sum > 1e-300)) return {};

  const auto quantile = [&](double share) {
    const auto* const above = std::ranges::upper_bound(below, share * sum);
    const auto i = static_cast<std::size_t>(above - below.begin()) - 1;
    return std::lerp(impacts.edges[i], impacts.edges[i + 1], (share * sum - below[i]) / weights[i]);
  };
  const double mean = sum_b / sum;
  return {.probability = sum,
          .centrality = 100 * sum_c / sum,
          .b_mean = mean,
          .b_sigma = std::sqrt(std::max(sum_b2 / sum - mean * mean, 0.0)),
          .b_low = quantile(0.16),
          .b_high = quantile(0.84)};
}

}  // namespace centmon
