#include "classes/class_scheme.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "centmon/core/mixture.hpp"

namespace centmon {
namespace {

/// The model's trigger-free events, on a grid fine enough to stand for them.
std::vector<WeightedPoint> model_points(const Mixture& mixture, const Grid& grid) {
  std::vector<WeightedPoint> points;
  double total = 0;
  mixture.scan(grid, [&](std::size_t i, std::size_t j, const NodeValues& joint) {
    const double share = std::reduce(joint.begin(), joint.end());
    if (share < 1e-9) return;
    points.push_back({grid.column(i).centre(), grid.row(j).centre(), share});
    total += share;
  });
  for (WeightedPoint& point : points) point.share /= total;
  return points;
}

/// Puts each cut on the cell edge where the share above it is closest to the class's border.
void place_cuts(ClassScheme& scheme, const std::vector<WeightedPoint>& points,
                const Observable& hits) {
  auto next = points.rbegin();
  double above = 0;
  double cut = INFINITY;
  for (CentralityClass& c : scheme.classes) {
    for (; next != points.rend() && above + next->share / 2 < c.to_percent / 100; ++next) {
      above += next->share;
      cut = hits.cell_of(next->n_hits).low;
    }
    c.lower_cut = std::isfinite(cut) ? cut + hits.step / 2 : 0;
  }
  scheme.classes.back().lower_cut = 0;
}

std::size_t class_at(const std::vector<ClassScheme::Score>& scores, double n_hits, double e_sp) {
  const auto best = std::ranges::max_element(scores, {}, [&](const ClassScheme::Score& s) {
    return s.per_hit * n_hits + s.per_energy * e_sp + s.constant;
  });
  return static_cast<std::size_t>(best - scores.begin());
}

/// P(b | class) = P(b) P(class | b) / P(class).
void describe_classes(ClassScheme& scheme, const Calibration& calibration, const Mixture& mixture,
                      const Grid& grid) {
  const std::vector<ClassScheme::Score> scores = scheme.scores(calibration.hits.step);
  std::vector<NodeValues> sums(scheme.classes.size());
  mixture.scan(grid, [&](std::size_t i, std::size_t j, const NodeValues& joint) {
    NodeValues& sum = sums[class_at(scores, grid.column(i).centre(), grid.row(j).centre())];
    std::ranges::transform(sum, joint, sum.begin(), std::plus{});
  });
  const NodeImpacts impacts = NodeImpacts::of(calibration.model.impact_parameter);
  scheme.b_edges.assign(impacts.edges.begin(), impacts.edges.end());
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const PosteriorSummary summary = PosteriorSummary::of(sums[k], impacts);
    CentralityClass& c = scheme.classes[k];
    c.share = summary.probability;
    c.b_mean = summary.b_mean;
    c.b_sigma = summary.b_sigma;
    for (const double p : sums[k]) c.b_probability.push_back(p > 0 ? p / summary.probability : 0);
  }
}

}  // namespace

ClassScheme make_classes(const Calibration& calibration, const FitOptions& options) {
  const Model& model = calibration.model;
  const Moments noise = model.average_moments(0, 1);
  ClassScheme scheme{
      .rule = model.has_energy() ? ClassScheme::Rule::kmeans : ClassScheme::Rule::cuts,
      .noise_n = std::sqrt(noise.variance_n),
      .noise_e = std::sqrt(noise.variance_e)};
  std::vector<double> edges = options.edges;
  if (edges.back() < 100) edges.push_back(100);
  for (std::size_t k = 0; k + 1 < edges.size(); ++k) {
    const Moments means = model.average_moments(edges[k] / 100, edges[k + 1] / 100);
    scheme.classes.push_back({.from_percent = edges[k],
                              .to_percent = edges[k + 1],
                              .centroid_n = means.mean_n,
                              .centroid_e = model.has_energy() ? means.mean_e : 0});
  }
  const Mixture mixture(model);
  const Grid grid =
      integration_grid(model, calibration.hits, calibration.energy, calibration.data.grid);
  const std::vector<WeightedPoint> points = model_points(mixture, grid);
  if (scheme.rule == ClassScheme::Rule::kmeans) {
    balance_weights(scheme, points);
  } else {
    place_cuts(scheme, points, calibration.hits);
  }
  describe_classes(scheme, calibration, mixture, grid);
  return scheme;
}

}  // namespace centmon
