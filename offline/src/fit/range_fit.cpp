#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fit/method.hpp"

namespace centmon {
namespace {

/// Bins about half the kernel's width resolve it; finer ones only cost time.
constexpr double columns_with_energy = 50;
constexpr double columns_alone = 200;
constexpr double rows = 48;

Grid fit_grid(double anchor, const RecordedData& data, const FitOptions& options) {
  const Grid& fine = data.histogram.grid;
  const Grid& range = data.monitor_grid;
  // An event with exactly the anchor's hits, or the maximum's, is inside.
  const double half_step = data.hits.step / 2;
  const double from = anchor <= 0 ? fine.n_edges.front() : anchor - half_step;
  const double to = std::min(range.n_edges.back(), options.fit_max.value_or(INFINITY) + half_step);
  const double columns = data.has_energy() ? columns_with_energy : columns_alone;
  Grid grid{.n_edges = coarser_edges(fine.n_edges, from, to, range.n_edges.back() / (columns + 1))};
  if (data.has_energy()) {
    grid.e_edges = coarser_edges(fine.e_edges, fine.e_edges.front(), range.e_edges.back(),
                                 range.e_edges.back() / (rows + 1));
  }
  return grid;
}

/// Turns the unknowns and their covariance into the parameters that users see.
void name_parameters(const Method& method, const RangeFit& fit, FitSummary& summary) {
  constexpr double step = 1e-6;
  const auto visible = [&](const std::vector<double>& unknowns_and_epsilon) {
    std::vector<double> values =
        method.parameters({unknowns_and_epsilon.begin(), unknowns_and_epsilon.end() - 1});
    values.push_back(unknowns_and_epsilon.back());
    return values;
  };
  const std::vector<double>& best = fit.likelihood.parameters;
  const std::vector<double> values = visible(best);
  std::vector<std::vector<double>> slopes;
  for (std::size_t k = 0; k < best.size(); ++k) {
    std::vector<double> moved = best;
    moved[k] += step;
    slopes.push_back(visible(moved));
    for (std::size_t i = 0; i < values.size(); ++i)
      slopes[k][i] = (slopes[k][i] - values[i]) / step;
  }
  const std::size_t count = values.size();
  summary.covariance.assign(count * count, 0);
  for (std::size_t to = 0; to < count * count; ++to) {
    for (std::size_t from = 0; from < fit.likelihood.covariance.size(); ++from) {
      summary.covariance[to] += slopes[from / best.size()][to / count] *
                                slopes[from % best.size()][to % count] *
                                fit.likelihood.covariance[from];
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    summary.parameters.push_back(
        {.name = i < method.names.size() ? method.names[i] : "epsilon",
         .value = values[i],
         .error = std::sqrt(std::max(0.0, summary.covariance[i * (count + 1)]))});
  }
}

}  // namespace

RangeFit fit_above(double anchor, const Method& method, const RecordedData& data,
                   const FitOptions& options) {
  RangeFit fit{.bins = data.histogram.rebinned(fit_grid(anchor, data, options))};
  const Grid& grid = fit.bins.grid;
  fit.likelihood = fit_likelihood(
      {.counts = fit.bins.counts,
       .recorded = data.histogram.total(),
       .variance_per_count = data.variance_per_count,
       .probabilities = [&](const Method::Unknowns& x) { return method.probabilities(x, grid); },
       .start = method.start,
       .epsilon = options.epsilon});
  if (!fit.converged()) return fit;

  const Agreement agreement =
      Agreement::of(fit.bins.counts, fit.likelihood.expected, data.variance_per_count);
  const int free = static_cast<int>(method.start.size()) + (options.epsilon ? 0 : 1);
  fit.summary = {.anchor = anchor,
                 .fit_max = options.fit_max,
                 .chi2 = agreement.chi2,
                 .ndf = agreement.bins - free,
                 .misplaced_share = agreement.misplaced_share,
                 .events_recorded = data.histogram.total(),
                 .events_fitted = std::reduce(fit.bins.counts.begin(), fit.bins.counts.end())};
  name_parameters(method, fit, fit.summary);
  return fit;
}

}  // namespace centmon
