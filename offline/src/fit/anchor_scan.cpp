#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fit/method.hpp"
#include "fit/warnings.hpp"

namespace centmon {
namespace {

/// A fit is on the plateau if this many higher anchors leave it where it is.
constexpr std::size_t witnesses = 4;
/// The first anchor that cannot be told from the plateau still lacks a few events, and a trigger
/// drifts during a run. The chosen one is this many steps higher.
constexpr std::size_t margin = 2;

/// A fit that fails uses all its iterations, and a wrong simulation fails at every anchor. So this
/// many are skipped after a failure.
constexpr std::size_t skipped = 2;

/// Anchors that keep from 95% down to 25% of the recorded events.
std::vector<double> candidate_anchors(const RecordedData& data, bool rises_with_b) {
  std::vector<double> anchors;
  for (int percent = 95; percent >= 25; percent -= 5) {
    const double anchor = anchor_keeping(percent / 100.0, data.histogram, rises_with_b, data);
    if (anchors.empty() || anchor != anchors.back()) anchors.push_back(anchor);
  }
  return anchors;
}

/// The higher fit has a subset of the lower one's events, so their difference has the difference
/// of their variances.
bool moved(double change, const FitParameter& lower, const FitParameter& higher, double tolerance,
           double sigmas) {
  const double variance = higher.error * higher.error - lower.error * lower.error;
  return change > std::max(tolerance * lower.value, sigmas * std::sqrt(std::max(variance, 0.0)));
}

/// Events that the trigger lost make ε too high, so only its fall counts; α may move either way.
bool still_moving(const FitSummary& lower, const FitSummary& higher) {
  for (std::size_t i = 0; i < lower.parameters.size(); ++i) {
    const FitParameter& a = lower.parameters[i];
    const FitParameter& b = higher.parameters[i];
    if (a.name == "epsilon" && moved(a.value - b.value, a, b, 0.004, 1.5)) return true;
    if (a.name.starts_with("alpha") && moved(std::abs(a.value - b.value), a, b, 0.015, 3))
      return true;
    // With ε held, lost events bend the Gamma fit's mean instead.
    if (a.name == "a1" && moved(std::abs(a.value - b.value), a, b, 0.03, 3)) return true;
  }
  return false;
}

/// The middle one of the three neighbouring fits that agree best in ε. Where a model is only a
/// rough description, its fits never agree within their errors, and the tightest ones are the
/// worst.
std::size_t flattest(const std::vector<RangeFit>& fits) {
  std::size_t best = fits.size() - 1;
  double least = HUGE_VAL;
  for (std::size_t i = 1; i + 1 < fits.size(); ++i) {
    const auto epsilon = [&](std::size_t k) { return fits[k].likelihood.epsilon(); };
    const auto [low, high] =
        std::minmax({epsilon(i - 1).value, epsilon(i).value, epsilon(i + 1).value});
    const double spread = std::hypot(high - low, epsilon(i).error);
    if (spread > least) continue;
    least = spread;
    best = i;
  }
  return best;
}

}  // namespace

bool scales_are_determined(const FitSummary& fit) {
  return std::ranges::all_of(fit.parameters, [](const FitParameter& p) {
    return !p.name.starts_with("alpha") || p.error < p.value / 2;
  });
}

double anchor_keeping(double share, const Histogram& counts, bool rises_with_b,
                      const RecordedData& data) {
  const std::vector<double>& edges = data.histogram.grid.n_edges;
  const double hits = histogram_quantile(counts.grid.n_edges, counts.column_sums(),
                                         rises_with_b ? share : 1 - share);
  const double edge = *std::lower_bound(edges.begin(), edges.end() - 1, hits);
  if (!rises_with_b) return edge + data.hits.step / 2;
  // An anchor of 0 would mean all events.
  return std::max(edge - data.hits.step / 2, data.hits.cell);
}

void note_trial(FitSummary& summary, const RangeFit& trial) {
  std::vector<AnchorTrial>& trials = summary.anchor_trials;
  const auto place = std::ranges::lower_bound(trials, trial.anchor, {}, &AnchorTrial::anchor);
  if (place != trials.end() && place->anchor == trial.anchor) return;
  const Estimate epsilon = trial.likelihood.epsilon();
  trials.insert(place, {trial.anchor, epsilon.value, epsilon.error});
}

double cautious_anchor(double epsilon, bool rises_with_b, const RecordedData& data) {
  // The turn-on is centred at c_b = ε. One that loses few events is narrow.
  const double distance = std::min(epsilon / 2, 2 * (1 - epsilon));
  return distance > 0 ? anchor_keeping(1 - distance / epsilon, data.histogram, rises_with_b, data)
                      : 0;
}

AnchorScan scan_anchors(Method method, const RecordedData& data, const FitOptions& options) {
  // The scan watches ε move, so it lets go of an outside value. The Gamma fit cannot do without.
  FitOptions free = options;
  if (options.method != FitMethod::gamma_fit) free.epsilon.reset();
  AnchorScan scan;
  std::string failure;
  std::size_t plateau = 0;
  const std::vector<double> anchors = candidate_anchors(data, method.rises_with_b);
  for (std::size_t i = 0; i < anchors.size(); ++i) {
    const double anchor = anchors[i];
    RangeFit fit = fit_with_anchor(anchor, method, data, free);
    if (!fit.converged() || !scales_are_determined(fit.summary)) {
      failure = fit.converged() ? "the data do not determine alpha" : fit.likelihood.failure;
      report(options.progress, fmt::format("  anchor {:g}: {}", anchor, failure));
      i += skipped;
      continue;
    }
    const Estimate epsilon = fit.likelihood.epsilon();
    report(options.progress, fmt::format("  anchor {:g}: epsilon = {:.3f} +- {:.3f}", anchor,
                                         epsilon.value, epsilon.error));
    method.start = fit.unknowns();
    scan.fits.push_back(std::move(fit));
    while (std::any_of(scan.fits.begin() + static_cast<std::ptrdiff_t>(plateau), scan.fits.end(),
                       [&](const RangeFit& higher) {
                         return still_moving(scan.fits[plateau].summary, higher.summary);
                       })) {
      ++plateau;
    }
    if (scan.fits.size() > plateau + witnesses) break;
  }
  if (scan.fits.empty())
    throw FitError("the fit did not converge at any anchor: " + failure + ". " +
                   next_to_try(options));
  scan.settled = plateau + margin < scan.fits.size();
  scan.chosen = scan.settled ? plateau + margin : flattest(scan.fits);
  return scan;
}

}  // namespace centmon
