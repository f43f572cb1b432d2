#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/findings.hpp"

namespace centmon {
namespace {

/// A class that the calibration's trigger took less of than this is the trigger's business.
constexpr double safe_class_efficiency = 0.95;
/// Without a fit, a gain is a ratio of quantiles, which the trigger moves too: only so gross a
/// change can be read from it.
constexpr double gross_change = 0.2;

/// How many standard deviations a χ² is too large, by its cube root (Wilson and Hilferty, PNAS
/// 17 (1931) 684).
double sigmas_of(double chi2, int ndf) {
  if (ndf < 1) return 0;
  const double variance = 2.0 / (9 * ndf);
  return (std::cbrt(chi2 / ndf) - 1 + variance) / std::sqrt(variance);
}

/// Whether `a` should be shown in place of `b`, of one check's several findings.
bool is_worse(const Finding& a, const Finding& b) {
  return std::isnan(b.deviation) ||
         std::pair(a.significant, a.deviation) > std::pair(b.significant, b.deviation);
}

class FitJudge {
 public:
  FitJudge(const Period& period, const LiveFit& fit, const PeriodAnalysis& analysis)
      : period_(&period),
        fit_(&fit),
        analysis_(&analysis),
        base_(&analysis.baseline()),
        limits_(&analysis.setup()->config.limits),
        distorted_(fitted() && shape_above_anchor().alarms()) {}

  [[nodiscard]] Finding gain(const char* check, float Gains::* axis, Limit limit, const char* what,
                             const char* detector) const {
    if (fit_->refit.state < Refit::State::failed) return unjudged(check, limit);
    // A fit of a wrong shape moves both gains, so the detector's own spectrum must agree.
    const double own = fit_->diagnosis.own_drift.*axis;
    const double by_fit = fit_->drift.*axis / base_->drift.*axis;
    double change = (distorted_ ? lesser_change(by_fit, own) : by_fit) - 1;
    if (!fitted()) change = own - 1;
    if (!fitted() && std::abs(change) < gross_change) return unjudged(check, limit);
    const double error =
        fitted() ? std::hypot(double{fit_->drift_error.*axis}, double{base_->drift_error.*axis})
                 : 0;
    return {check,
            std::abs(change),
            limit,
            fmt::format("{} {:.1f}% {} the calibration.", what, 100 * std::abs(change),
                        change < 0 ? "below" : "above"),
            fmt::format("Look at {}.{}", detector,
                        analysis_->setup()->config.follow_drift && fitted()
                            ? " The classes follow the drift."
                            : " The classes are shifted meanwhile."),
            exceeds(change, error)};
  }

  [[nodiscard]] Finding missing_signal() const {
    Finding worst = unjudged("missing_signal", limits_->missing_signal);
    const auto look_at = [&](Deviation excess, const char* what, const char* detector) {
      const Finding found{
          "missing_signal",
          excess.value,
          limits_->missing_signal,
          fmt::format("{:.1f}% more of the events than usual have no {}.", 100 * excess.value,
                      what),
          fmt::format("Look at the {}'s readout, and at the event builder. {}", detector,
                      fitted() ? "The fit leaves these events out." : "No fit is possible."),
          exceeds(excess.value, excess.error)};
      if (!std::isnan(excess.value) && is_worse(found, worst)) worst = found;
    };
    look_at(fit_->diagnosis.without_hits, hodoscope() ? "signal" : "hits",
            hodoscope() ? "hodoscope" : "tracker");
    look_at(fit_->diagnosis.without_energy, "energy", "calorimeter");
    return worst;
  }

  [[nodiscard]] Finding out_of_step() const {
    const Deviation loss = fit_->diagnosis.decorrelation;
    if (std::isnan(loss.value)) return unjudged("out_of_step", limits_->out_of_step);
    return {"out_of_step",
            std::max(0.0, loss.value),
            limits_->out_of_step,
            fmt::format("The two observables have {:.0f}% of their usual correlation.",
                        100 * (1 - loss.value)),
            "The detectors are out of step: the two values of an event are of different "
            "collisions. Look at the event builder and the detectors' event counters.",
            exceeds(loss.value, loss.error)};
  }

  [[nodiscard]] Finding pileup() const {
    if (!fit_->refit.pileup || !base_->refit.pileup) return unjudged("pileup", limits_->pileup);
    const Estimate now = *fit_->refit.pileup;
    const Estimate usual = *base_->refit.pileup;
    return {"pileup",
            std::max(0.0, now.value - usual.value),
            limits_->pileup,
            fmt::format(
                "{:.1f} +- {:.1f}% of the events are two collisions; the calibration had {:.1f}%.",
                100 * now.value, 100 * now.error, 100 * usual.value),
            "Look at the beam's intensity and its time structure. The fit allows for it.",
            exceeds(now.value - usual.value, std::hypot(now.error, usual.error))};
  }

  [[nodiscard]] Finding efficiency() const {
    if (!fit_->refit.epsilon || !base_->refit.epsilon || misshapen())
      return unjudged("efficiency", limits_->efficiency);
    const Estimate now = *fit_->refit.epsilon;
    const double change = now.value - base_->refit.epsilon->value;
    // Events that are not the model's count as recorded, but not as collisions.
    if (change > 0 && distorted_) return unjudged("efficiency", limits_->efficiency);
    return {
        "efficiency",
        std::abs(change),
        limits_->efficiency,
        fmt::format(
            "The trigger takes {:.1f} +- {:.1f}% of the collisions; the calibration had {:.1f}%.",
            100 * now.value, 100 * now.error, 100 * base_->refit.epsilon->value),
        change < 0 ? "Look at the trigger's thresholds and its detectors' high voltage."
                   : "Look for noise, background or pile-up, or a lowered threshold.",
        exceeds(change, std::hypot(now.error, base_->refit.epsilon->error))};
  }

  [[nodiscard]] Finding anchor() const {
    if (!fitted() || misshapen() || analysis_->setup()->calibration().fit.anchor == 0)
      return unjudged("anchor", limits_->anchor);
    const double loss = base_->refit.efficiency_at_anchor - fit_->refit.efficiency_at_anchor;
    return {"anchor",
            std::max(0.0, loss),
            limits_->anchor,
            fmt::format("The trigger is {:.1f}% efficient at the anchor ({:.4g} hits).",
                        100 * fit_->refit.efficiency_at_anchor,
                        analysis_->setup()->calibration().fit.anchor * fit_->drift.n),
            fmt::format("Its turn-on has climbed past the anchor, so the fit now starts at {:.4g} "
                        "hits. Look at "
                        "the trigger; if the change is meant, make a new calibration.",
                        fit_->refit.anchor),
            analysis_->has_climbed(*fit_)};
  }

  [[nodiscard]] Finding cross_check() const {
    Finding worst = unjudged("cross_check", limits_->cross_check);
    if (!fit_->refit.epsilon || misshapen()) return worst;
    const Estimate own = *fit_->refit.epsilon;
    const auto compare = [&](double pull, Estimate other, const std::string& name) {
      // The limit allows for the calibration's uncertainty, so chance alone decides significance.
      const Finding found{
          "cross_check",
          std::abs(own.value - other.value),
          limits_->cross_check,
          fmt::format("The fit gives an efficiency of {:.1f}%, and {} {:.1f}% (pull {:+.1f}).",
                      100 * own.value, name, 100 * other.value, pull),
          "Check the trigger bits in the configuration, and that the reference takes all "
          "collisions and no background.",
          exceeds(own.value - other.value, std::hypot(own.error, other.error))};
      if (is_worse(found, worst)) worst = found;
    };
    if (period_->outside_epsilon && period_->outside_pull)
      compare(*period_->outside_pull, *period_->outside_epsilon, "the outside value is");
    for (const TriggerPair& pair : period_->trigger_pairs) {
      if (!pair.pull) continue;
      compare(*pair.pull, mask_efficiency(pair, own.value),
              "the masks with " + pair.reference + " give");
    }
    return worst;
  }

  [[nodiscard]] Finding shape() const {
    for (const auto& [saturation, detector] :
         {std::pair{fit_->diagnosis.of_hits, hodoscope() ? "hodoscope" : "tracker"},
          {fit_->diagnosis.of_energy, "calorimeter"}}) {
      Finding found{"shape",
                    saturation.share.value,
                    limits_->shape,
                    fmt::format("The {} saturates: {:.1f}% of the events pile up near {:.3g}.",
                                detector, 100 * saturation.share.value, saturation.at),
                    "Look at the range of its readout, and at the reconstruction.",
                    exceeds(saturation.share.value, saturation.share.error)};
      if (found.alarms()) return found;
    }
    if (fit_->refit.state == Refit::State::failed) {
      if (out_of_step().alarms() || missing_signal().alarms())
        return unjudged("shape", limits_->shape);
      return {"shape", INFINITY, limits_->shape,
              "The events look so little like the calibration that they cannot be fitted.",
              shape_advice};
    }
    if (!fitted()) return unjudged("shape", limits_->shape);
    const Misfit& rest = fit_->outside_fit;
    const Finding outside{"shape",
                          rest.misplaced_share,
                          limits_->shape,
                          fmt::format("Outside the fitted range, {:.1f}% of all events have "
                                      "another energy for their hits than at calibration.",
                                      100 * rest.misplaced_share),
                          shape_advice,
                          sigmas_of(rest.chi2, rest.ndf) > limits_->significance};
    const Finding inside = shape_above_anchor();
    return is_worse(outside, inside) && outside.significant ? outside : inside;
  }

  [[nodiscard]] Finding class_shares() const {
    Finding worst = unjudged("class_shares", limits_->class_shares);
    if (!fitted() || !base_->refit.epsilon) return worst;
    const std::vector<CentralityClass>& classes = analysis_->setup()->calibration().classes.classes;
    const Counts& counts = period_->histogram("classes").counts;
    const std::vector<double> usual = analysis_->usual_class_counts(*fit_);
    // Each of m classes must stand out more: the normal tail falls by m at this (Bonferroni).
    const double needed = std::sqrt(std::pow(limits_->significance, 2) +
                                    2 * std::log(static_cast<double>(classes.size())));
    for (std::size_t k = 0; k < classes.size(); ++k) {
      if (!(usual[k] > safe_class_efficiency * classes[k].share * fit_->total)) continue;
      const auto count = static_cast<double>(counts[k]);
      const double variance = usual[k] * (1 + fit_->total / base_->total);
      const Finding found{
          "class_shares",
          std::abs(count / usual[k] - 1),
          limits_->class_shares,
          fmt::format(
              "The class {:g}-{:g}% holds {:.1f}% of the collisions; the calibration had {:.1f}%.",
              classes[k].from_percent, classes[k].to_percent, 100 * count / fit_->total,
              100 * usual[k] / fit_->total),
          "The classes are not what their names say. The other alarms have the cause.",
          std::abs(count - usual[k]) > needed * std::sqrt(variance)};
      if (is_worse(found, worst)) worst = found;
    }
    return worst;
  }

  [[nodiscard]] bool hodoscope() const {
    return analysis_->setup()->calibration().model.rises_with_b();
  }

 private:
  static constexpr const char* shape_advice =
      "Compare hits against energy with the model: look for dead, hot or saturated channels, "
      "pile-up, background, another target, or a sender whose detectors are out of step.";

  [[nodiscard]] bool fitted() const { return fit_->refit.state == Refit::State::ok; }
  /// Whether the fitted events are so unlike the model that ε says nothing of the trigger.
  [[nodiscard]] bool misshapen() const {
    return distorted_ && shape_above_anchor().deviation >= limits_->shape.bad;
  }
  [[nodiscard]] bool exceeds(double change, double error) const {
    return std::abs(change) > limits_->significance * error;
  }

  [[nodiscard]] Finding shape_above_anchor() const {
    const Refit& refit = fit_->refit;
    // What the model misses of the calibration's own data adds to χ² in proportion to the events.
    // Such a χ² is close to a scaled one without it (Patnaik).
    const double usual = std::max(0.0, base_->refit.chi2 - base_->refit.ndf) * fit_->total /
                         std::max(base_->total, 1.0);
    const double chi2 = refit.chi2 * refit.ndf / (refit.ndf + usual);
    return {"shape",
            std::max(0.0, refit.misplaced_share - base_->raw_misplaced_share),
            limits_->shape,
            fmt::format("{:.1f}% of the events above the anchor are misplaced; the calibration's "
                        "own data had {:.1f}%.",
                        100 * refit.misplaced_share, 100 * base_->raw_misplaced_share),
            shape_advice,
            sigmas_of(chi2, refit.ndf) > limits_->significance};
  }

  [[nodiscard]] Finding unjudged(const char* check, Limit limit) const {
    switch (fit_->refit.state) {
      case Refit::State::no_data:
        return {check, NAN, limit, "The window has no events."};
      case Refit::State::too_few_events:
        return {check, NAN, limit,
                fmt::format("{} events are too few for a fit.", period_->events)};
      case Refit::State::failed:
        return {check, NAN, limit, "The window could not be fitted."};
      default:
        return {check, NAN, limit,
                distorted_ ? "The events' shape is too far off to say."
                           : "There is nothing to compare with."};
    }
  }

  const Period* period_;
  const LiveFit* fit_;
  const PeriodAnalysis* analysis_;
  const LiveFit* base_;
  const CheckLimits* limits_;
  bool distorted_;
};

}  // namespace

std::vector<Finding> fit_findings(const Period& period, const LiveFit& fit,
                                  const PeriodAnalysis& analysis) {
  const MonitorConfig& config = analysis.setup()->config;
  const FitJudge judge(period, fit, analysis);
  const Calibration& calibration = analysis.setup()->calibration();
  const bool hodoscope = judge.hodoscope();
  const char* suspect = hodoscope ? "the hodoscope: high voltage, dead strips, beam position"
                                  : "the tracker: high voltage, gas, dead or noisy modules";
  if (calibration.fit.fits_all_events())
    suspect = "that detector, and at the trigger: without an anchor the two cannot be told apart";
  std::vector<Finding> findings{
      judge.gain("gain_n", &Gains::n, config.limits.gain_n,
                 hodoscope ? "The hodoscope's signal is" : "The hits are", suspect),
      judge.efficiency(),
      judge.anchor(),
      judge.shape(),
      judge.class_shares(),
      judge.missing_signal()};
  if (calibration.pileup) findings.push_back(judge.pileup());
  if (analysis.setup()->calibration().model.has_energy()) {
    findings.push_back(judge.out_of_step());
    findings.push_back(
        judge.gain("gain_e", &Gains::e, config.limits.gain_e, "The energy is",
                   "the calorimeter: bias voltage, temperature, dead modules, beam position"));
  }
  if (!config.trigger_pairs.empty() || (config.outside_epsilon && !config.constrain_epsilon)) {
    findings.push_back(judge.cross_check());
  }
  return findings;
}

bool blames_detector(const std::vector<Finding>& findings) {
  return std::ranges::any_of(findings, [](const Finding& f) {
    return f.alarms() && (f.check.starts_with("gain_") || f.check == "missing_signal" ||
                          f.check == "out_of_step");
  });
}

}  // namespace centmon
