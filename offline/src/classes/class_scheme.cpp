#include "classes/class_scheme.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "centmon/core/parallel.hpp"
#include "centmon/core/percentiles.hpp"

namespace centmon {
namespace {

using Rule = ClassScheme::Rule;

std::vector<WeightedPoint> points_of(const ClassMap& map) {
  std::vector<WeightedPoint> points;
  double total = 0;
  for (std::size_t bin = 0; bin < map.cells.size(); ++bin) {
    const ClassMap::Cell& cell = map.cells[bin];
    if (cell.weight < 1e-9) continue;
    points.push_back({map.grid.column(bin / map.grid.rows()).centre(),
                      map.grid.row(bin % map.grid.rows()).centre(), cell.weight, cell.centrality});
    total += cell.weight;
  }
  for (WeightedPoint& point : points) point.share /= total;
  return points;
}

PercentileScale percentiles_of(const ClassScheme& scheme, const ClassMap& map,
                               double ClassMap::Cell::* share) {
  std::vector<CentralityShare> events;
  for (const ClassMap::Cell& cell : map.cells) {
    if (cell.*share > 1e-9) events.push_back({cell.centrality, cell.*share});
  }
  return percentile_scale(std::move(events), scheme);
}

/// Puts each border between the two points, from the most central on, where the share before it is
/// closest to the class's.
void place_cuts(ClassScheme& scheme, std::vector<WeightedPoint> points, const Observable& hits) {
  if (scheme.rule == Rule::cuts) std::ranges::reverse(points);
  if (scheme.rule == Rule::posterior) std::ranges::sort(points, {}, &WeightedPoint::centrality);
  const auto least_value = [&](const WeightedPoint& point) {
    return hits.cell_of(point.n_hits).low + hits.step / 2;
  };
  std::size_t next = 0;
  double before = 0;
  for (std::size_t k = 0; k + 1 < scheme.classes.size(); ++k) {
    CentralityClass& c = scheme.classes[k];
    for (; next < points.size() &&
           (next == 0 || before + points[next].share / 2 < c.to_percent / 100);
         ++next) {
      before += points[next].share;
    }
    const WeightedPoint& last = points[next - 1];
    const WeightedPoint& first = points[std::min(next, points.size() - 1)];
    if (scheme.rule == Rule::cuts) c.lower_cut = least_value(last);
    if (scheme.rule == Rule::rising_cuts) scheme.classes[k + 1].lower_cut = least_value(first);
    if (scheme.rule == Rule::posterior) c.centrality_cut = (last.centrality + first.centrality) / 2;
  }
  if (scheme.rule == Rule::posterior) scheme.classes.back().centrality_cut = 100;
}

/// The paper's centroids: each class's mean observables, from the moments against c_b. A class of
/// recorded events lies at the c_b of its events' posteriors.
void place_centroids(ClassScheme& scheme, const Model& model,
                     const std::vector<WeightedPoint>& points) {
  ClassScheme ranges = scheme;
  const bool recorded = scheme.shares == ClassScheme::Shares::recorded;
  if (recorded) {
    ranges.rule = Rule::posterior;
    place_cuts(ranges, points, {});
  }
  double from = 0;
  for (std::size_t k = 0; k < scheme.classes.size(); ++k) {
    const double to = recorded ? ranges.classes[k].centrality_cut : ranges.classes[k].to_percent;
    const Moments means = model.average_moments(from / 100, to / 100);
    scheme.classes[k].centroid_n = means.mean_n;
    scheme.classes[k].centroid_e = model.has_energy() ? means.mean_e : 0;
    from = to;
  }
}

void assign_classes(const ClassScheme& scheme, const Observable& hits, ClassMap& map, int threads) {
  const std::vector<ClassScheme::Score> scores = scheme.scores(hits.step);
  const auto assign = [&](std::size_t bin) {
    ClassMap::Cell& cell = map.cells[bin];
    const double n_hits = map.grid.column(bin / map.grid.rows()).centre();
    const double e_sp = map.grid.row(bin % map.grid.rows()).centre();
    const auto score = [&](const ClassScheme::Score& s) {
      return s.per_hit * n_hits + s.per_energy * e_sp + s.constant;
    };
    const auto passed = [&](const CentralityClass& c) {
      return cell.centrality >= c.centrality_cut;
    };
    cell.centrality_class = static_cast<std::size_t>(
        scheme.rule == Rule::posterior
            ? std::count_if(scheme.classes.begin(), scheme.classes.end() - 1, passed)
            : std::ranges::max_element(scores, {}, score) - scores.begin());
  };
  parallel_for(threads, map.grid.columns(), [&](std::size_t column) {
    for (std::size_t row = 0; row < map.grid.rows(); ++row) assign(column * map.grid.rows() + row);
  });
}

/// P(b | class) = P(b) P(class | b) / P(class): the mean of its events' posteriors.
void describe_classes(ClassScheme& scheme, const Model& model, const ClassMap& map, int threads) {
  std::vector parts(stripe_count, std::vector<NodeValues>(scheme.classes.size()));
  scan_stripes(
      model, map.grid, threads,
      [&](std::size_t stripe, std::size_t bin, const NodeValues& joint) {
        const ClassMap::Cell& cell = map.cells[bin];
        const double share = std::reduce(joint.begin(), joint.end());
        if (share < 1e-200) return;
        NodeValues& sum = parts[stripe][cell.centrality_class];
        const double scale = cell.weight / share;
        for (std::size_t i = 0; i < node_count; ++i) sum[i] += scale * joint[i];
      },
      [&](std::size_t bin) { return map.cells[bin].weight > 1e-11; });
  for (const ClassMap::Cell& cell : map.cells) {
    scheme.classes[cell.centrality_class].share += cell.share;
    scheme.classes[cell.centrality_class].recorded_share += cell.recorded;
  }
  const NodeImpacts impacts = NodeImpacts::of(model.impact_parameter);
  scheme.b_edges.assign(impacts.edges.begin(), impacts.edges.end());
  for (std::size_t k = 0; k < scheme.classes.size(); ++k) {
    NodeValues sum{};
    for (const auto& part : parts) std::ranges::transform(sum, part[k], sum.begin(), std::plus{});
    const PosteriorSummary summary = PosteriorSummary::of(sum, impacts);
    CentralityClass& c = scheme.classes[k];
    c.b_mean = summary.probability > 0 ? summary.b_mean : NAN;
    c.b_sigma = summary.probability > 0 ? summary.b_sigma : NAN;
    for (const double p : sum) c.b_probability.push_back(p > 0 ? p / summary.probability : 0);
  }
}

}  // namespace

void match_cuts_to_data(ClassScheme& scheme, ClassMap map, double epsilon, int threads) {
  constexpr double least_efficiency = 0.2;
  for (std::size_t i = 0; i < map.grid.columns(); ++i) {
    const std::span column = std::span(map.cells).subspan(i * map.grid.rows(), map.grid.rows());
    double recorded = 0;
    double modelled = 0;
    for (const ClassMap::Cell& cell : column) {
      recorded += cell.recorded;
      modelled += cell.share;
    }
    if (!(epsilon * recorded > least_efficiency * modelled)) continue;
    for (ClassMap::Cell& cell : column) cell.weight = cell.recorded * modelled / recorded;
  }
  place_cuts(scheme, points_of(map), {});
  assign_classes(scheme, {}, map, threads);
  scheme.percentiles = percentiles_of(scheme, map, &ClassMap::Cell::weight);
  for (CentralityClass& c : scheme.classes) c.recorded_share = 0;
  for (const ClassMap::Cell& cell : map.cells)
    scheme.classes[cell.centrality_class].recorded_share += cell.recorded;
}

ClassScheme make_classes(const Calibration& calibration, ClassMap& map, const FitOptions& options) {
  const Model& model = calibration.model;
  const Moments noise = model.average_moments(0, 1);
  ClassScheme scheme{.rule = model.rises_with_b() ? Rule::rising_cuts : Rule::cuts,
                     .noise_n = std::sqrt(noise.variance_n),
                     .noise_e = std::sqrt(noise.variance_e),
                     .shares = options.shares};
  if (model.has_energy()) scheme.rule = options.posterior_classes ? Rule::posterior : Rule::kmeans;
  std::vector<double> edges = options.edges;
  if (edges.back() < 100) edges.push_back(100);
  for (std::size_t k = 0; k + 1 < edges.size(); ++k) {
    scheme.classes.push_back({.from_percent = edges[k], .to_percent = edges[k + 1]});
  }
  const std::vector<WeightedPoint> points = points_of(map);
  place_centroids(scheme, model, points);
  if (scheme.rule == Rule::kmeans) {
    balance_weights(scheme, points, options.threads);
  } else {
    place_cuts(scheme, points, calibration.hits);
  }
  assign_classes(scheme, calibration.hits, map, options.threads);
  describe_classes(scheme, model, map, options.threads);
  scheme.percentiles = percentiles_of(scheme, map, &ClassMap::Cell::share);
  return scheme;
}

}  // namespace centmon
