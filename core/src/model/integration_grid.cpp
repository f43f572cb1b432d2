#include <algorithm>
#include <cmath>

#include "centmon/core/mixture.hpp"

namespace centmon {
namespace {

/// Edges at whole cells: `parts` to each coarse bin, more near zero, and ever fewer from the last
/// coarse edge to `reach`.
std::vector<double> graded_edges(const Observable& observable, const std::vector<double>& coarse,
                                 double parts, double reach) {
  constexpr double growth = 0.1;
  const auto index_at = [&](double edge) {
    return std::round((edge - observable.low) / observable.cell);
  };
  std::vector<double> edges{observable.low};
  double index = 0;
  for (std::size_t bin = 1; bin < coarse.size(); ++bin) {
    const double end = index_at(coarse[bin]);
    const double widest = std::max(1.0, std::ceil((end - index) / parts));
    while (index < end) {
      index = std::min(end, index + std::clamp(std::floor(growth * index), 1.0, widest));
      edges.push_back(observable.edge(index));
    }
  }
  while (edges.back() < reach) {
    index += std::ceil(growth / 4 * (index + 1));
    edges.push_back(observable.edge(index));
  }
  return edges;
}

}  // namespace

ModelReach ModelReach::of(const Model& model) {
  // Six standard deviations, and ten scale lengths for the exponential tail of a small k.
  const auto reach = [](double mean, double variance) {
    return mean + 6 * std::sqrt(variance) + 10 * variance / mean;
  };
  ModelReach result;
  for (const double c_b : Nodes::get().c_b) {
    const Moments m = model.moments(c_b);
    result.n_hits = std::max(result.n_hits, reach(m.mean_n, m.variance_n));
    result.e_sp = std::max(result.e_sp, reach(m.mean_e, m.variance_e));
  }
  return result;
}

Grid integration_grid(const Model& model, const Observable& hits, const Observable& energy,
                      const Grid& coarse) {
  const ModelReach reach = ModelReach::of(model);
  if (!model.has_energy()) {
    return {.n_edges = graded_edges(hits, coarse.n_edges, INFINITY, reach.n_hits)};
  }
  return {.n_edges = graded_edges(hits, coarse.n_edges, 3, reach.n_hits),
          .e_edges = graded_edges(energy, coarse.e_edges, 3, reach.e_sp)};
}

}  // namespace centmon
