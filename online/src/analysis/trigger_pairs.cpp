#include <boost/math/special_functions/beta.hpp>

#include <cmath>
#include <numeric>
#include <utility>

#include "analysis/period_analysis.hpp"

namespace centmon {
namespace {

/// The probability beyond one standard deviation, on one side.
constexpr double tail = 0.15865525393145705;

/// The lower Clopper-Pearson bound for `passed` of `passed + failed`.
double lower_bound(double passed, double failed) {
  namespace policies = boost::math::policies;
  if (passed == 0) return 0;
  // With this many of both, the interval is the normal one to a float's last digit.
  if (std::min(passed, failed) > 1e7) {
    const double total = passed + failed;
    return passed / total - std::sqrt(passed * failed / total) / total;
  }
  return boost::math::ibeta_inv(
      passed, failed + 1, tail,
      policies::make_policy(policies::promote_double<false>(),
                            policies::evaluation_error<policies::ignore_error>()));
}

}  // namespace

Proportions Proportions::of(Axis axis, Counts passed, Counts total) {
  Proportions result{
      .axis = std::move(axis), .passed = std::move(passed), .total = std::move(total)};
  for (std::size_t i = 0; i < result.total.size(); ++i) {
    const auto yes = static_cast<double>(result.passed[i]);
    const double no = std::max(0.0, static_cast<double>(result.total[i]) - yes);
    result.efficiency.push_back(yes + no > 0 ? static_cast<float>(yes / (yes + no)) : NAN);
    result.low.push_back(static_cast<float>(lower_bound(yes, no)));
    result.high.push_back(static_cast<float>(1 - lower_bound(no, yes)));
  }
  return result;
}

Estimate mask_efficiency(const TriggerPair& pair, double fitted) {
  const Proportions& all = pair.overall;
  const double value = all.efficiency[0];
  return {value, fitted > value ? all.high[0] - value : value - all.low[0]};
}

TriggerPair trigger_pair_of(const PairCounts& counts, const Setup& setup, const Refit& refit) {
  const auto sum = [](const Counts& values) { return std::reduce(values.begin(), values.end()); };
  Axis centrality = setup.binning.centrality;
  centrality.bins = PairCounts::centrality_bins;
  centrality.width = 100.0 / PairCounts::centrality_bins;
  const std::uint64_t total = sum(counts.total_by_hits);
  TriggerPair pair{.probe = counts.probe,
                   .reference = counts.reference,
                   .overall = Proportions::of({.bins = 1}, {sum(counts.passed_by_hits)}, {total}),
                   .against_hits = Proportions::of(setup.binning.hits, counts.passed_by_hits,
                                                   counts.total_by_hits),
                   .against_centrality = Proportions::of(centrality, counts.passed_by_centrality,
                                                         counts.total_by_centrality),
                   .reference_unprescaled = static_cast<double>(total) *
                                            setup.config.trigger(counts.reference)->prescale};
  if (refit.epsilon && total > 0 && counts.probe == setup.config.selection()->name) {
    pair.pull = pull_between(*refit.epsilon, mask_efficiency(pair, refit.epsilon->value),
                             setup.calibration());
  }
  return pair;
}

}  // namespace centmon
