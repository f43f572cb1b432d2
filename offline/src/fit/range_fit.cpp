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
constexpr double columns_beyond = 16;

std::vector<double> joined(std::vector<double> first, const std::vector<double>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The hits from the fitted ones to the method's `turn_on_limit`.
Histogram hits_beyond(const Grid& fitted, const Method& method, const RecordedData& data) {
  if (!method.turn_on || fitted.size() == 0) return {};
  const double from = method.rises_with_b ? fitted.n_edges.back() : method.turn_on_limit;
  const double to = method.rises_with_b ? method.turn_on_limit : fitted.n_edges.front();
  return data.histogram.rebinned(
      {coarser_edges(data.histogram.grid.n_edges, from, to, (to - from) / columns_beyond)});
}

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
  shifts.reserve(fit.sensitivity.size());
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
                       const Method& method, const RangeFit& range, const RecordedData& data,
                       const FitOptions& options) {
  const auto on_bins = [&](const Method::Probabilities& probabilities) {
    return [&](const std::vector<double>& some) {
      Method::Unknowns all = start;
      for (std::size_t i = 0; i < free.size(); ++i) all[free[i]] = some[i];
      return range.on_bins(probabilities, all);
    };
  };
  LikelihoodProblem problem{
      .counts = joined(range.bins.counts, range.beyond.counts),
      .recorded = data.histogram.total(),
      .variance_per_count = data.variance_per_count,
      .probabilities = on_bins(method.probabilities),
      .epsilon = options.epsilon,
      // With a fixed energy scale the rotation jumps, and many steps fail.
      .max_evaluations = data.has_energy() && !options.energy_scale ? 40 : 400,
      .bin_variances_per_count =
          joined(variances_per_count(range.bins, data), variances_per_count(range.beyond, data))};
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
                    .sensitivity = std::vector(count, std::vector<double>(problem.counts.size())),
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
    fit.likelihood = fit_some(free, start, method, fit, data, options);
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
  fit.beyond = hits_beyond(fit.bins.grid, method, data);
  const int free = fit_within_bounds(fit, method, data, options) + (options.epsilon ? 0 : 1);
  if (!fit.converged()) return fit;

  const std::vector expected(fit.likelihood.expected.begin(),
                             fit.likelihood.expected.begin() + std::ssize(fit.bins.counts));
  const std::vector<double> per_count = variances_per_count(fit.bins, data);
  const Agreement agreement = Agreement::of_weighted(fit.bins.counts, expected, per_count);
  const double inelastic = data.histogram.total() / fit.likelihood.epsilon().value;
  const SmoothMisfit smooth =
      SmoothMisfit::of(fit.bins, expected, per_count, inelastic / method.simulated_events);
  const auto visible = [&](const std::vector<double>& x) { return visible_parameters(method, x); };
  FitSummary& summary = fit.summary;
  summary = {.covariance = propagated_covariance(fit.likelihood, visible),
             .anchor = method.rises_with_b ? 0 : anchor,
             .fit_max = options.fit_max,
             .chi2 = agreement.chi2,
             .ndf = std::max(0, agreement.bins - free),
             .misplaced_share = agreement.misplaced_share,
             .events_recorded = data.histogram.total(),
             .events_fitted = std::reduce(fit.bins.counts.begin(), fit.bins.counts.end()),
             .method = to_string(options.method),
             .smooth_misfit = smooth.share,
             .smooth_misfit_significance = smooth.significance};
  if (method.rises_with_b && anchor > 0) {
    summary.upper_anchor = anchor;
    summary.fit_max = std::min(anchor, options.fit_max.value_or(anchor));
  }
  if (!fit.beyond.counts.empty()) {
    summary.turn_on = method.turn_on(fit.unknowns());
    summary.turn_on_limit = method.turn_on_limit;
  }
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

/// A signal that rises with b is small in central events, and there it may differ from the
/// simulation's by orders of magnitude. The likelihood has hardly a slope so far off, so ln α of
/// the hits, the first unknown, is scanned.
void scan_gain(double anchor, Method& method, const RecordedData& data, const FitOptions& options) {
  const Histogram bins = data.histogram.rebinned(fit_grid(anchor, true, data, options));
  const double inelastic = data.histogram.total() / options.epsilon.value_or(Estimate{1}).value;
  const Method::Unknowns given = method.start;
  double least = HUGE_VAL;
  for (int step = -20; step <= 20; ++step) {
    Method::Unknowns x = given;
    x[0] += step / 4.0;
    const std::vector<double> probabilities = method.probabilities(x, bins.grid);
    // Hellinger's distance, which no empty bin can rule.
    double distance = 0;
    for (std::size_t i = 0; i < probabilities.size(); ++i)
      distance += std::pow(
          std::sqrt(std::max(0.0, inelastic * probabilities[i])) - std::sqrt(bins.counts[i]), 2);
    if (distance < least) method.start = x;
    least = std::min(least, distance);
  }
}

/// Loosens the priors step by step, each fit starting from the last, and keeps the one with the
/// highest evidence.
RangeFit fit_by_evidence(double anchor, Method method, const RecordedData& data,
                         const FitOptions& options) {
  // The evidence has one maximum, so after falling this far it does not come back.
  constexpr double decisive = 3;
  if (method.rises_with_b) scan_gain(anchor, method, data, options);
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

std::vector<double> RangeFit::on_bins(const Method::Probabilities& probabilities,
                                      const Method::Unknowns& x) const {
  return joined(probabilities(x, bins.grid),
                beyond.counts.empty() ? std::vector<double>{} : probabilities(x, beyond.grid));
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
