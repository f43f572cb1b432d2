#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fit/method.hpp"
#include "fit/smooth_misfit.hpp"

namespace centmon {
namespace {

/// Bins about half the kernel's width resolve it; finer ones only cost time.
constexpr double columns_with_energy = 50;
constexpr double columns_alone = 200;
constexpr double rows = 48;

/// Σw² / Σw of each bin. Data that were filled by hand may have only one figure for all.
std::vector<double> variances_per_count(const Histogram& bins, const RecordedData& data) {
  return bins.variances.empty() ? std::vector(bins.counts.size(), data.variance_per_count)
                                : bins.variances_per_count();
}

/// Raises the counts' variances until they are worth no more than `most_events`.
void temper(LikelihoodProblem& problem, double most_events) {
  const double temperature =
      std::max(1.0, problem.recorded / problem.variance_per_count / most_events);
  problem.variance_per_count *= temperature;
  for (double& variance : problem.bin_variances_per_count) variance *= temperature;
}

/// Whether an outside ε stays as it is, whatever its error. Masks measure ε, where a fit only
/// extrapolates; and an adaptive fit would pull it anywhere.
bool holds_epsilon(const FitOptions& options) {
  return options.epsilon_from_masks || options.method == FitMethod::adaptive;
}

/// A change of a held ε acts as the same relative change of all counts.
void propagate_held_epsilon(LikelihoodFit& fit, Estimate epsilon) {
  std::vector<double> shifts;
  for (const std::vector<double>& sensitivity : fit.sensitivity) {
    shifts.push_back(
        std::inner_product(sensitivity.begin(), sensitivity.end(), fit.expected.begin(), 0.0) *
        epsilon.error / epsilon.value);
  }
  shifts.back() = epsilon.error;
  for (std::size_t at = 0; at < fit.covariance.size(); ++at) {
    fit.covariance[at] += shifts[at / shifts.size()] * shifts[at % shifts.size()];
  }
}

/// Fits the unknowns numbered in `free`, and leaves the others at their values in `start`.
LikelihoodFit fit_some(const std::vector<std::size_t>& free, const Method::Unknowns& start,
                       const Method& method, const Histogram& bins, const RecordedData& data,
                       const FitOptions& options) {
  const auto on_bins = [&](const Method::Shares& shares) {
    return [&](const std::vector<double>& some) {
      Method::Unknowns all = start;
      for (std::size_t i = 0; i < free.size(); ++i) all[free[i]] = some[i];
      return shares(all, bins.grid);
    };
  };
  LikelihoodProblem problem{.counts = bins.counts,
                            .recorded = data.histogram.total(),
                            .variance_per_count = data.variance_per_count,
                            .probabilities = on_bins(method.probabilities),
                            .epsilon = options.epsilon,
                            .max_evaluations = data.has_energy() ? 40 : 400,
                            .bin_variances_per_count = variances_per_count(bins, data)};
  temper(problem, method.most_events);
  if (problem.epsilon && holds_epsilon(options)) problem.epsilon->error = 0;
  if (!method.prior_widths.empty()) {
    // Many unknowns creep along valleys that change nothing.
    problem.tolerance = 1e-5;
    problem.max_evaluations *= 2;
    for (const std::size_t i : free) {
      problem.prior_widths.push_back(
          method.prior_widths[i] * (i < method.scaled_priors ? method.prior_scale.value_or(1) : 1));
    }
  }
  if (method.background) problem.background = on_bins(method.background);
  for (const std::size_t i : free) problem.start.push_back(start[i]);
  LikelihoodFit part = fit_likelihood(problem);
  if (!part.failure.empty()) return part;

  std::vector<std::size_t> places = free;
  places.push_back(start.size());
  const std::size_t count = start.size() + 1;
  LikelihoodFit fit{.parameters = start,
                    .covariance = std::vector<double>(count * count),
                    .expected = part.expected,
                    .sensitivity = std::vector(count, std::vector<double>(bins.counts.size())),
                    .log_evidence = part.log_evidence};
  fit.parameters.resize(count);
  for (std::size_t i = 0; i < places.size(); ++i) {
    fit.parameters[places[i]] = part.parameters[i];
    fit.sensitivity[places[i]] = part.sensitivity[i];
    for (std::size_t j = 0; j < places.size(); ++j) {
      fit.covariance[places[i] * count + places[j]] = part.covariance[i * places.size() + j];
    }
  }
  if (options.epsilon && holds_epsilon(options)) propagate_held_epsilon(fit, *options.epsilon);
  return fit;
}

/// Returns how many of the unknowns stayed free.
int fit_within_bounds(RangeFit& fit, const Method& method, const RecordedData& data,
                      const FitOptions& options) {
  Method::Unknowns start = method.start;
  std::vector<Interval> bounds = method.bounds;
  bounds.resize(start.size(), {-HUGE_VAL, HUGE_VAL});
  std::vector<std::size_t> free(start.size());
  std::iota(free.begin(), free.end(), 0);
  std::erase_if(free, [&](std::size_t i) { return bounds[i].width() == 0; });
  for (;;) {
    fit.likelihood = fit_some(free, start, method, fit.bins, data, options);
    if (!fit.converged()) return 0;
    const std::vector<double>& found = fit.likelihood.parameters;
    const auto within = [&](std::size_t i) {
      return std::clamp(found[i], bounds[i].low, bounds[i].high);
    };
    const auto worst = std::ranges::max_element(
        free, {}, [&](std::size_t i) { return std::abs(found[i] - within(i)); });
    if (found[*worst] == within(*worst)) return static_cast<int>(free.size());
    start[*worst] = within(*worst);
    free.erase(worst);
  }
}

RangeFit fit_at_prior_scale(double anchor, const Method& method, const RecordedData& data,
                            const FitOptions& options) {
  RangeFit fit{
      .anchor = anchor,
      .bins = data.histogram.rebinned(fit_grid(anchor, method.rises_with_b, data, options)),
      .prior_scale = method.prior_scale};
  const int free = fit_within_bounds(fit, method, data, options) + (options.epsilon ? 0 : 1);
  if (!fit.converged()) return fit;

  const std::vector<double> per_count = variances_per_count(fit.bins, data);
  const Agreement agreement =
      Agreement::of_weighted(fit.bins.counts, fit.likelihood.expected, per_count);
  const double inelastic = data.histogram.total() / fit.likelihood.epsilon().value;
  const SmoothMisfit smooth = SmoothMisfit::of(fit.bins, fit.likelihood.expected, per_count,
                                               inelastic / method.simulated_events);
  const auto visible = [&](const std::vector<double>& x) { return visible_parameters(method, x); };
  FitSummary& summary = fit.summary;
  summary = {.covariance = propagated_covariance(fit.likelihood, visible),
             .chi2 = agreement.chi2,
             .ndf = std::max(0, agreement.bins - free),
             .misplaced_share = agreement.misplaced_share,
             .events_recorded = data.histogram.total(),
             .events_fitted = std::reduce(fit.bins.counts.begin(), fit.bins.counts.end()),
             .method = to_string(options.method),
             .smooth_misfit = smooth.share,
             .smooth_misfit_significance = smooth.significance};
  set_anchor(summary, anchor, method.rises_with_b, options);
  const std::vector<double> values = visible(fit.likelihood.parameters);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double error = std::sqrt(std::max(0.0, summary.covariance[i * (values.size() + 1)]));
    summary.parameters.push_back({.name = i < method.names.size() ? method.names[i] : "epsilon",
                                  .value = values[i],
                                  .error = error,
                                  .uncertainty = {.data = error}});
  }
  return fit;
}

/// Loosens the priors step by step, each fit starting from the last, and keeps the one with the
/// highest evidence.
RangeFit fit_by_evidence(double anchor, Method method, const RecordedData& data,
                         const FitOptions& options) {
  // The evidence has one maximum, so after falling this far it does not come back.
  constexpr double decisive = 3;
  RangeFit best;
  for (const double scale : {0.01, 0.1, 1.0}) {
    method.prior_scale = scale;
    RangeFit fit = fit_at_prior_scale(anchor, method, data, options);
    const bool first = best.summary.parameters.empty();
    if (!fit.converged()) {
      if (first) best = std::move(fit);
      continue;
    }
    const double gain = fit.likelihood.log_evidence - best.likelihood.log_evidence;
    report(options.progress,
           fmt::format("  prior scale {:g}: {:.1f}% misplaced, log evidence {:.1f}", scale,
                       100 * fit.summary.misplaced_share, fit.likelihood.log_evidence));
    method.start = fit.unknowns();
    if (first || gain > 0) best = std::move(fit);
    if (!first && gain < -decisive) break;
  }
  return best;
}

}  // namespace

void set_anchor(FitSummary& summary, double anchor, bool rises_with_b, const FitOptions& options) {
  summary.anchor = rises_with_b ? 0 : anchor;
  summary.fit_max = options.fit_max;
  if (rises_with_b && anchor > 0) {
    summary.upper_anchor = anchor;
    summary.fit_max = std::min(anchor, options.fit_max.value_or(anchor));
  }
}

Grid fit_grid(double anchor, bool rises_with_b, const RecordedData& data,
              const FitOptions& options) {
  const Grid& fine = data.histogram.grid;
  const Grid& range = data.monitor_grid;
  // An event with exactly the anchor's hits, or the maximum's, is inside.
  const double half_step = data.hits.step / 2;
  const double from = anchor <= 0 || rises_with_b ? fine.n_edges.front() : anchor - half_step;
  double to = std::min(range.n_edges.back(), options.fit_max.value_or(INFINITY) + half_step);
  double span = range.n_edges.back();
  if (rises_with_b && anchor > 0) span = to = std::min(to, anchor + half_step);
  const double columns = data.has_energy() ? columns_with_energy : columns_alone;
  Grid grid{.n_edges = coarser_edges(fine.n_edges, from, to, span / (columns + 1))};
  if (data.has_energy()) {
    grid.e_edges = coarser_edges(fine.e_edges, fine.e_edges.front(), range.e_edges.back(),
                                 range.e_edges.back() / (rows + 1));
  }
  return grid;
}

std::vector<double> visible_parameters(const Method& method, const std::vector<double>& fitted) {
  std::vector<double> values = method.parameters({fitted.begin(), fitted.end() - 1});
  values.push_back(fitted.back());
  return values;
}

std::vector<double> propagated_covariance(
    const LikelihoodFit& fit,
    const std::function<std::vector<double>(const std::vector<double>&)>& function) {
  constexpr double step = 1e-5;
  const std::vector<double>& best = fit.parameters;
  const std::vector<double> values = function(best);
  const std::size_t count = values.size();
  std::vector<std::vector<double>> slopes;
  for (std::size_t k = 0; k < best.size(); ++k) {
    std::vector<double> moved = best;
    moved[k] += step;
    slopes.push_back(function(moved));
    for (std::size_t i = 0; i < count; ++i) slopes[k][i] = (slopes[k][i] - values[i]) / step;
  }
  std::vector<double> covariance(count * count);
  for (std::size_t to = 0; to < covariance.size(); ++to) {
    for (std::size_t from = 0; from < fit.covariance.size(); ++from) {
      covariance[to] += slopes[from / best.size()][to / count] *
                        slopes[from % best.size()][to % count] * fit.covariance[from];
    }
  }
  return covariance;
}

RangeFit fit_with_anchor(double anchor, const Method& method, const RecordedData& data,
                         const FitOptions& options) {
  return method.scaled_priors > 0 && !method.prior_scale
             ? fit_by_evidence(anchor, method, data, options)
             : fit_at_prior_scale(anchor, method, data, options);
}

}  // namespace centmon
