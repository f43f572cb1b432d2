#include "methods/pileup.hpp"

#include <algorithm>
#include <memory>

#include "centmon/core/mixture.hpp"
#include "centmon/core/parallel.hpp"

namespace centmon {
namespace {

constexpr double largest_fraction = 0.5;

/// Bins of the same width, centred on the sums of two centres.
std::vector<double> sum_edges(const std::vector<double>& edges) {
  if (edges.empty()) return {};
  const double width = edges[1] - edges[0];
  return regular_edges(2 * edges[0] + width / 2, width, 2 * edges.size() - 3);
}

std::vector<double> doubled_edges(const std::vector<double>& edges) {
  if (edges.empty()) return {};
  return regular_edges(edges[0], 2 * (edges[1] - edges[0]), edges.size() - 1);
}

Histogram sums_of_pairs(const Histogram& singles) {
  const Grid& grid = singles.grid;
  Histogram sums = Histogram::empty({sum_edges(grid.n_edges), sum_edges(grid.e_edges)});
  const std::size_t rows = grid.rows();
  const std::size_t stride = sums.grid.rows();
  const double total = singles.total() - singles.outside;
  for (std::size_t bin = 0; bin < grid.size(); ++bin) {
    const double scale = singles.counts[bin] / (total * total);
    if (scale == 0) continue;
    for (std::size_t i = 0; i < grid.columns(); ++i) {
      double* to = &sums.counts[(bin / rows + i) * stride + bin % rows];
      for (std::size_t j = 0; j < rows; ++j) to[j] += scale * singles.counts[i * rows + j];
    }
  }
  for (double& probability : sums.counts) probability = std::max(probability, 0.0);
  return sums;
}

}  // namespace

Histogram pileup_shape(const Histogram& recorded, double fraction) {
  Histogram shape = sums_of_pairs(recorded);
  for (int pass = 0; pass < 2 && fraction > 0; ++pass) {
    Histogram singles = shape.rebinned(recorded.grid);
    const double pairs = fraction * recorded.total();
    std::ranges::transform(
        recorded.counts, singles.counts, singles.counts.begin(),
        [&](double all, double probability) { return all - pairs * probability; });
    shape = sums_of_pairs(singles);
  }
  return shape;
}

Method with_pileup(const Method& method, const Histogram& shape) {
  Method result = with_more_unknowns(method, {0.01});
  result.names.emplace_back("pileup");
  result.bounds.back() = {0, largest_fraction};
  result.parameters = [own = result.parameters](const Method::Unknowns& x) {
    std::vector<double> values = own(x);
    values.push_back(x.back());
    return values;
  };
  result.probabilities = [own = result.probabilities](const Method::Unknowns& x, const Grid& bins) {
    std::vector<double> probabilities = own(x, bins);
    for (double& probability : probabilities) probability *= 1 - x.back();
    return probabilities;
  };
  const auto shared = std::make_shared<const Histogram>(shape);
  result.background = [=](const Method::Unknowns& x, const Grid& bins) {
    std::vector<double> probabilities = shared->rebinned(bins).counts;
    for (double& probability : probabilities) probability *= x.back();
    return probabilities;
  };
  if (method.bootstrap) {
    result.bootstrap = [=](std::size_t index) {
      return with_pileup(method.bootstrap(index), *shared);
    };
  }
  return result;
}

Pileup describe_pileup(const Calibration& calibration, const Histogram& shape,
                       const FitOptions& options) {
  const Grid& grid = calibration.data.grid;
  Pileup pileup{
      .fraction = calibration.fit.parameter("pileup").value,
      .shape = shape.rebinned({doubled_edges(grid.n_edges), doubled_edges(grid.e_edges)})};
  const Model& model = calibration.model;
  const std::vector<double> singles = Mixture(model).bin_probabilities(
      pileup.shape.grid, model.average_moments(0, 1), on_threads(options.threads));
  const double scale = (1 - pileup.fraction) / calibration.fit.parameter("epsilon").value;
  for (std::size_t bin = 0; bin < singles.size(); ++bin) {
    const double pairs = pileup.fraction * pileup.shape.counts[bin];
    pileup.probability.push_back(pairs > 0 ? pairs / (pairs + scale * singles[bin]) : 0);
  }
  return pileup;
}

}  // namespace centmon
