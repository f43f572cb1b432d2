#include "analysis/live_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace centmon {
namespace {

/// Beyond this factor a detector is broken, not drifting, and its few bins cannot be fitted.
constexpr double largest_drift = 4;
constexpr double hopeless_misplaced_share = 0.4;
/// An anchor that the turn-on has passed moves to its 99.5% point.
constexpr double plateau_sigmas = 2.576;
/// Nearer to none than this, the fraction of pile-up is at its bound, and is fixed there.
constexpr double least_pileup = 1e-3;

/// The size of the events, in a way that the trigger hardly changes: the hits that a twentieth of
/// them exceed, and the median energy of the half with the most hits.
Gains size_of(const Histogram& data) {
  const Grid& grid = data.grid;
  const std::vector<double> columns = data.column_sums();
  Gains size{.n = static_cast<float>(histogram_quantile(grid.n_edges, columns, 0.95))};
  if (grid.e_edges.empty()) return size;
  const double median = histogram_quantile(grid.n_edges, columns, 0.5);
  const Histogram upper =
      data.rebinned({.n_edges = {median, grid.n_edges.back() + 1}, .e_edges = grid.e_edges});
  size.e = static_cast<float>(histogram_quantile(grid.e_edges, upper.counts, 0.5));
  return size;
}

bool plausible(Gains drift) {
  return std::abs(std::log(drift.n)) < std::log(largest_drift) &&
         std::abs(std::log(drift.e)) < std::log(largest_drift);
}

}  // namespace

double Step::efficiency(double n_hits) const {
  return std::erfc((root_of_half - std::sqrt(std::max(n_hits, 0.0))) / width /
                   std::numbers::sqrt2) /
         2;
}

double Step::hits_at(double sigmas) const {
  return std::pow(std::max(0.0, root_of_half + sigmas * width), 2);
}

LiveFitter::LiveFitter(const Setup& setup, const ModelMap& map)
    : calibration_(&setup.calibration()),
      config_(&setup.config),
      map_(&map),
      diagnostician_(*calibration_, map),
      nominal_size_(size_of(calibration_->data)),
      baseline_(fit(calibration_->data, 0)) {}

bool LiveFitter::has_climbed(const LiveFit& fit) const {
  const Estimate usual = baseline_.below_anchor;
  return usual.value - fit.below_anchor.value >
         config_->limits.significance * std::hypot(usual.error, fit.below_anchor.error);
}

Grid LiveFitter::bins_above(double anchor, Gains drift, double columns, double rows) const {
  const Grid& grid = calibration_->data.grid;
  const double top = std::min(grid.n_edges.back(),
                              calibration_->fit.fit_max.value_or(grid.n_edges.back()) * drift.n);
  const double half_bin = grid.column(0).width() / 2;
  Grid bins{.n_edges = coarser_edges(grid.n_edges, anchor - half_bin, top,
                                     drift.n * grid.n_edges.back() / columns)};
  if (!grid.e_edges.empty()) {
    bins.e_edges = coarser_edges(grid.e_edges, grid.e_edges.front(),
                                 grid.e_edges.back() * std::min(drift.e, 1.0F),
                                 drift.e * grid.e_edges.back() / rows);
  }
  return bins;
}

bool LiveFitter::fit_above(double anchor, const Histogram& data, LiveFit& result) const {
  const bool has_energy = calibration_->model.has_energy();
  const Histogram bins = data.rebinned(bins_above(anchor, result.drift, has_energy ? 42 : 100, 36));
  const auto drift_at = [&](const std::vector<double>& x) {
    return Gains{.n = static_cast<float>(std::exp(x[0])),
                 .e = has_energy ? static_cast<float>(std::exp(x[1])) : 1};
  };
  const std::size_t gains = has_energy ? 2 : 1;
  const auto pileup_at = [&](const std::vector<double>& x) {
    return x.size() > gains ? x[gains] : 0;
  };
  const auto times = [](std::vector<double> shares, double factor) {
    for (double& share : shares) share *= factor;
    return shares;
  };
  LikelihoodProblem problem{
      .counts = bins.counts,
      .recorded = data.total(),
      .probabilities =
          [&](const std::vector<double>& x) {
            return times(map_->probabilities(bins.grid, drift_at(x)), 1 - pileup_at(x));
          },
      .start = {std::log(result.drift.n)},
      .derivative_step = 1e-3,
      .epsilon = config_->constrain_epsilon ? config_->outside_epsilon : std::nullopt};
  if (has_energy) problem.start.push_back(std::log(result.drift.e));
  LikelihoodFit fit{.failure = "not tried"};
  Estimate pileup{0, 1 / data.total()};
  if (calibration_->pileup) {
    LikelihoodProblem with_pileup = problem;
    with_pileup.start.push_back(std::max(calibration_->pileup->fraction, 10 * least_pileup));
    with_pileup.background = [&](const std::vector<double>& x) {
      return times(map_->pileup(bins.grid, drift_at(x)), pileup_at(x));
    };
    fit = fit_likelihood(with_pileup);
    if (fit.failure.empty()) pileup = fit.estimate(gains);
  }
  if (!fit.failure.empty() || pileup.value < least_pileup) {
    fit = fit_likelihood(problem);
    pileup.value = 0;
  }
  if (!fit.failure.empty() || !plausible(drift_at(fit.parameters)) || pileup.value >= 1)
    return false;

  result.drift = drift_at(fit.parameters);
  result.drift_error = {
      .n = static_cast<float>(result.drift.n * fit.estimate(0).error),
      .e = has_energy ? static_cast<float>(result.drift.e * fit.estimate(1).error) : 0};
  result.pairs = pileup.value * data.total();
  result.total = (data.total() - result.pairs) / fit.epsilon().value;
  result.refit.epsilon = fit.epsilon();
  if (calibration_->pileup) result.refit.pileup = pileup;
  result.refit.anchor = std::max(0.0, bins.grid.n_edges.front() + calibration_->hits.step / 2);
  result.singles = data;
  if (result.pairs > 0) {
    std::ranges::transform(
        data.counts, map_->pileup(data.grid, result.drift), result.singles.counts.begin(),
        [&](double count, double share) { return count - result.pairs * share; });
  }
  return true;
}

void LiveFitter::fit_step(LiveFit& result) const {
  result.step.reset();
  result.refit.efficiency_at_anchor = 1;
  const Estimate epsilon = result.refit.epsilon.value_or(Estimate{1, 0});
  // A hodoscope's trigger loses its high values, which is no such step.
  if (epsilon.value > 0.97 || calibration_->fit.upper_anchor) return;

  const Grid columns{.n_edges = result.singles.grid.n_edges};
  const std::vector<double> model = map_->probabilities(columns, result.drift);
  std::vector<double> counts = result.singles.column_sums();
  for (double& count : counts) count = std::max(count, 0.0);
  // A sharp step that loses the same events is the start.
  const double start = std::sqrt(
      std::max(histogram_quantile(columns.n_edges, model, 1 - epsilon.value), columns.n_edges[1]));
  const auto step_at = [&](const std::vector<double>& x) {
    // No bin can show a step narrower than itself.
    return Step{
        .root_of_half = start * (1 + x[0]),
        .width = std::hypot(start / 4 * std::exp(x[1]), columns.column(0).width() / start / 8)};
  };
  const LikelihoodProblem problem{.counts = std::move(counts),
                                  .recorded = result.total,
                                  .probabilities =
                                      [&](const std::vector<double>& x) {
                                        std::vector<double> behind = model;
                                        for (std::size_t i = 0; i < behind.size(); ++i) {
                                          behind[i] *=
                                              step_at(x).efficiency(columns.column(i).centre());
                                        }
                                        return behind;
                                      },
                                  .start = {0, 0},
                                  .epsilon = Estimate{1, 0}};
  const LikelihoodFit fit = fit_likelihood(problem);
  if (!fit.failure.empty()) return;
  const double anchor = calibration_->fit.anchor * result.drift.n;
  result.step = step_at(fit.parameters);
  result.refit.efficiency_at_anchor = result.step->efficiency(anchor);
}

/// A turn-on that climbs loses events below the anchor. Unlike the step's tail, their fraction is a
/// count, with the binomial error and that of the anchor's place.
Estimate LiveFitter::share_below_anchor(const LiveFit& result) const {
  const Histogram& data = result.singles;
  const auto share_at = [&](double gain) {
    const Grid below{
        .n_edges = {std::min(data.grid.n_edges.front(), 0.0) - 1, calibration_->fit.anchor * gain}};
    return data.rebinned(below).counts[0] / data.total();
  };
  const double share = share_at(result.drift.n);
  return {share, std::hypot(std::sqrt(std::max(0.0, share * (1 - share) / data.total())),
                            share_at(result.drift.n + result.drift_error.n) - share)};
}

/// On wide bins, so that a window's statistics do not drown a change of shape.
void LiveFitter::judge_shape(const Histogram& data, LiveFit& result) const {
  const bool has_energy = calibration_->model.has_energy();
  const Grid grid = bins_above(result.refit.anchor, result.drift, has_energy ? 16 : 32, 12);
  const std::vector<double> observed = data.rebinned(grid).counts;
  std::vector<double> expected = map_->probabilities(grid, result.drift);
  std::ranges::transform(
      expected, map_->pileup(grid, result.drift), expected.begin(),
      [&](double single, double pair) { return single * result.total + pair * result.pairs; });
  const Agreement agreement = Agreement::of(observed, expected);
  result.refit.chi2 = agreement.chi2;
  result.refit.ndf = agreement.bins - (has_energy ? 3 : 2) - (result.pairs > 0 ? 1 : 0);
  result.refit.misplaced_share = agreement.misplaced_share;
  result.raw_misplaced_share = Agreement::of(observed, expected, 1e-9).misplaced_share;
  result.outside_fit = diagnostician_.misfit_outside_fit(data, result.drift);
}

LiveFit LiveFitter::fit(Histogram data) const {
  if (data.total() < static_cast<double>(config_->least_events)) {
    return {.refit = {.state =
                          data.total() > 0 ? Refit::State::too_few_events : Refit::State::no_data}};
  }
  const CheckLimits& limits = config_->limits;
  const Diagnosis diagnosis = diagnostician_.examine(data, limits.significance);
  // Such events may well give a fit, but its numbers would mean nothing.
  const bool broken =
      diagnosis.without_hits.value > 0.5 || diagnosis.without_energy.value > 0.5 ||
      diagnosis.decorrelation.value >
          std::max(limits.out_of_step.warning, limits.significance * diagnosis.decorrelation.error);
  LiveFit result = broken ? LiveFit{.refit = {.state = Refit::State::failed}}
                          : fit(data, baseline_.refit.efficiency_at_anchor - limits.anchor.warning);
  result.diagnosis = diagnosis;
  return result;
}

LiveFit LiveFitter::fit(const Histogram& data, double least_efficiency) const {
  const Gains size = size_of(data);
  LiveFit failed{.refit = {.state = Refit::State::failed},
                 .drift = {.n = size.n / nominal_size_.n, .e = size.e / nominal_size_.e}};
  if (!plausible(failed.drift)) return failed;

  // The anchor follows α_N, which only the first pass finds.
  LiveFit result = failed;
  for (int pass = 0; pass < 2; ++pass) {
    if (fit_above(calibration_->fit.anchor * result.drift.n, data, result)) continue;
    // The model's table has kinks, on which the minimiser can stall. Other bins have others.
    if (pass == 0) result.drift.n *= 1.02F;
  }
  if (!result.refit.epsilon) return failed;
  fit_step(result);
  result.below_anchor = share_below_anchor(result);
  const double highest = histogram_quantile(data.grid.n_edges, data.column_sums(), 0.7);
  for (int pass = 0;
       pass < 3 && result.step && result.refit.efficiency_at_anchor < least_efficiency; ++pass) {
    if (!has_climbed(result)) break;
    const double plateau = std::min(result.step->hits_at(plateau_sigmas), highest);
    if (plateau < result.refit.anchor + data.grid.column(0).width()) break;
    if (!fit_above(plateau, data, result)) return failed;
    fit_step(result);
  }
  judge_shape(data, result);
  if (result.refit.ndf < 1 || result.refit.misplaced_share > hopeless_misplaced_share)
    return failed;

  const Response& response = calibration_->model.response;
  result.refit.state = Refit::State::ok;
  result.refit.alpha_n = {response.alpha_n * result.drift.n,
                          response.alpha_n * result.drift_error.n};
  if (calibration_->model.has_energy()) {
    result.refit.alpha_e = {response.alpha_e * result.drift.e,
                            response.alpha_e * result.drift_error.e};
  }
  return result;
}

}  // namespace centmon
