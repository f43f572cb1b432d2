#include "centmon/core/nodes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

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
  // Sums run in several lanes, as one chain of additions would wait on itself.
  constexpr std::size_t lanes = 8;
  std::array<std::array<double, lanes>, 3> parts{};
  std::array<double, node_count / lanes + 1> below{};
  for (std::size_t first = 0; first < node_count; first += lanes) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const std::size_t i = first + lane;
      parts[0][lane] += weights[i] * c_b[i];
      parts[1][lane] += weights[i] * impacts.mean[i];
      parts[2][lane] += weights[i] * impacts.mean_square[i];
    }
    below[first / lanes + 1] =
        below[first / lanes] + std::reduce(&weights[first], &weights[first] + lanes);
  }
  const auto total = [&](std::size_t k) { return std::reduce(parts[k].begin(), parts[k].end()); };
  const double sum = below.back();
  const double sum_c = total(0);
  const double sum_b = total(1);
  const double sum_b2 = total(2);
  if (!(sum > 1e-300)) return {};

  const auto quantile = [&](double probability) {
    const auto block = static_cast<std::size_t>(std::ranges::upper_bound(below, probability * sum) -
                                                below.begin()) -
                       1;
    double missing = probability * sum - below[block];
    std::size_t i = block * lanes;
    for (; i + 1 < (block + 1) * lanes && weights[i] <= missing; ++i) missing -= weights[i];
    const double way = weights[i] > missing ? missing / weights[i] : 1;
    return impacts.edges[i] + way * (impacts.edges[i + 1] - impacts.edges[i]);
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
