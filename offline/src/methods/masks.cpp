#include "methods/masks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace centmon {
namespace {

constexpr double least_reference_events = 100;
/// A curve needs this many events that passed, and as many that did not.
constexpr double least_outcomes = 20;

MaskCount sum_of(const std::vector<MaskCount>& masks) {
  MaskCount sum;
  for (const MaskCount& point : masks) {
    sum.n_hits += point.total * point.n_hits;
    sum.total += point.total;
    sum.passed += point.passed;
    sum.variance += point.variance;
  }
  sum.n_hits /= sum.total;
  return sum;
}

/// The binomial likelihood, as Poisson counts of the events that passed and of those that did not.
LikelihoodFit fit_curve(const std::vector<MaskCount>& masks, const std::vector<double>& start,
                        const std::function<TriggerCurve(const std::vector<double>&)>& curve_at) {
  const MaskCount sum = sum_of(masks);
  LikelihoodProblem problem{.recorded = sum.total,
                            .variance_per_count = sum.variance / sum.total,
                            .start = start,
                            .epsilon = Estimate{1, 0}};
  for (const MaskCount& point : masks) {
    problem.counts.insert(problem.counts.end(),
                          {point.passed, std::max(0.0, point.total - point.passed)});
    problem.bin_variances_per_count.resize(problem.counts.size(), point.variance / point.total);
  }
  problem.probabilities = [&](const std::vector<double>& x) {
    const TriggerCurve curve = curve_at(x);
    std::vector<double> probabilities;
    for (const MaskCount& point : masks) {
      const double passing = std::clamp(curve(point.n_hits), 0.0, 1.0);
      probabilities.insert(probabilities.end(), {point.total / sum.total * passing,
                                                 point.total / sum.total * (1 - passing)});
    }
    return probabilities;
  };
  return fit_likelihood(problem);
}

/// The columns of the covariance's Cholesky factor, without ε.
std::vector<std::vector<double>> independent_errors(const LikelihoodFit& fit) {
  const std::size_t count = fit.parameters.size() - 1;
  std::vector<std::vector<double>> columns;
  for (std::size_t j = 0; j < count; ++j) {
    std::vector<double> column(count);
    for (std::size_t i = j; i < count; ++i) {
      column[i] = fit.covariance[i * (count + 1) + j];
      for (const std::vector<double>& earlier : columns) column[i] -= earlier[i] * earlier[j];
    }
    const double pivot = std::sqrt(std::max(column[j], 1e-30));
    for (double& value : column) value /= pivot;
    columns.push_back(std::move(column));
  }
  return columns;
}

}  // namespace

Estimate mask_efficiency(const std::vector<MaskCount>& masks) {
  if (masks.empty()) {
    throw InputError(
        "the data have no event of a reference trigger, so their masks give no epsilon. A table "
        "needs the "
        "columns trigger_fired and trigger_accepted, and an archived run a pair in "
        "efficiency.pairs; check "
        "the reference's bit too");
  }
  const MaskCount sum = sum_of(masks);
  const double events = sum.total > 0 ? sum.total * sum.total / sum.variance : 0;
  if (events < least_reference_events) {
    throw InputError(
        fmt::format("the reference trigger accepted {:.0f} events, and epsilon needs at least "
                    "{:.0f}. Check its bit "
                    "in the configuration, or record a longer run",
                    events, least_reference_events));
  }
  if (!(sum.passed > 0)) {
    throw InputError(
        "the selected trigger fired in none of the reference's events. Check its bit in the "
        "configuration");
  }
  const double share = sum.passed / sum.total;
  // Half an event of each kind keeps the error above 0 when all passed.
  const double moderated = (share * events + 0.5) / (events + 1);
  return {share, std::sqrt(moderated * (1 - moderated) / events)};
}

std::optional<TurnOnFit> TurnOnFit::of(const std::vector<MaskCount>& masks) {
  const MaskCount sum = sum_of(masks);
  if (!(std::min(sum.passed, sum.total - sum.passed) * sum.total / sum.variance >= least_outcomes))
    return std::nullopt;
  const auto curve_at = [unit = std::sqrt(sum.n_hits)](const std::vector<double>& x) {
    return TriggerCurve{.offset = x[0], .slope = x[1] / unit, .plateau = x.size() > 2 ? x[2] : 1};
  };
  LikelihoodFit fit = fit_curve(masks, {0, 0}, curve_at);
  if (!fit.failure.empty()) return std::nullopt;
  // The plateau is 1 unless the masks show that it is not.
  const LikelihoodFit lower =
      fit_curve(masks, {fit.parameters[0], fit.parameters[1], 0.95}, curve_at);
  if (lower.failure.empty() && lower.parameters[2] < 0.99 - 3 * lower.estimate(2).error)
    fit = lower;
  if (!(std::abs(fit.parameters[1]) > 3 * fit.estimate(1).error)) return std::nullopt;

  TurnOnFit result{.curve = curve_at({fit.parameters.begin(), fit.parameters.end() - 1})};
  for (std::vector<double> error : independent_errors(fit)) {
    error.resize(3);
    result.errors.push_back(curve_at(error));
  }
  return result;
}

double TurnOnFit::hits_at(double sigmas) const {
  return std::pow(std::max(0.0, (sigmas - curve.offset) / curve.slope), 2);
}

Method with_turn_on(const Method& method, const TurnOnFit& turn_on) {
  const std::size_t first = method.start.size();
  Method result = with_more_unknowns(method, Method::Unknowns(turn_on.errors.size()));
  result.prior_widths.resize(first, HUGE_VAL);
  result.prior_widths.resize(result.start.size(), 1);
  // Under an efficiency of 30% the curve's shape is too uncertain.
  result.turn_on_limit = turn_on.hits_at(-0.524);
  result.turn_on = [=](const Method::Unknowns& x) {
    TriggerCurve curve = turn_on.curve;
    for (std::size_t i = first; const TriggerCurve& error : turn_on.errors) {
      curve.offset += x[i] * error.offset;
      curve.slope += x[i] * error.slope;
      curve.plateau += x[i++] * error.plateau;
    }
    return curve;
  };
  result.probabilities = [own = result.probabilities, curve_at = result.turn_on](
                             const Method::Unknowns& x, const Grid& bins) {
    std::vector<double> probabilities = own(x, bins);
    const TriggerCurve curve = curve_at(x);
    for (std::size_t bin = 0; bin < probabilities.size(); ++bin)
      probabilities[bin] *= curve(bins.column(bin / bins.rows()).centre());
    return probabilities;
  };
  if (method.bootstrap) {
    result.bootstrap = [=](std::size_t index) {
      return with_turn_on(method.bootstrap(index), turn_on);
    };
  }
  return result;
}

}  // namespace centmon
