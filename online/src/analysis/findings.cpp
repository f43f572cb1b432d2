#include "analysis/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace centmon {
namespace {

/// A class that the calibration's trigger took less of than this is the trigger's business.
constexpr double safe_class_efficiency = 0.95;

class FitJudge {
 public:
  FitJudge(const Period& period, const LiveFit& fit, const PeriodAnalysis& analysis)
      : period_(&period),
        fit_(&fit),
        analysis_(&analysis),
        base_(&analysis.baseline()),
        limits_(&analysis.setup()->config.limits) {}

  [[nodiscard]] Finding gain(const char* check, double Drift::* axis, Limit limit, const char* what,
                             const char* detector) const {
    if (fit_->refit.state < Refit::State::failed) return unjudged(check, limit);
    const double change = fit_->drift.*axis / base_->drift.*axis - 1;
    // Without a fit the gain is a ratio of quantiles, which only a gross change can be read from.
    const double error = fitted() ? fit_->drift_error.*axis : 0.05;
    if (!fitted() && !exceeds(change, error)) return unjudged(check, limit);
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

  [[nodiscard]] Finding efficiency() const {
    if (!fit_->refit.epsilon || !base_->refit.epsilon)
      return unjudged("efficiency", limits_->efficiency);
    const Estimate now = *fit_->refit.epsilon;
    const double change = now.value - base_->refit.epsilon->value;
    return {
        "efficiency",
        std::abs(change),
        limits_->efficiency,
        fmt::format(
            "The trigger takes {:.1f} +- {:.1f}% of the collisions; the calibration had {:.1f}%.",
            100 * now.value, 100 * now.error, 100 * base_->refit.epsilon->value),
        change < 0 ? "Look at the trigger's thresholds and its detectors' high voltage."
                   : "Look for noise or background in the trigger, or a lowered threshold.",
        exceeds(change, now.error)};
  }

  [[nodiscard]] Finding anchor() const {
    if (!fitted() || analysis_->setup()->calibration().fit.anchor == 0)
      return unjudged("anchor", limits_->anchor);
    const double loss = base_->refit.efficiency_at_anchor - fit_->refit.efficiency_at_anchor;
    // Steady windows of the sample scatter by half of the first term. Small ones have a long tail.
    const auto events = static_cast<double>(period_->events);
    const double error = 0.4 / std::sqrt(events) + 15 / events;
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
            exceeds(loss, error)};
  }

  [[nodiscard]] Finding cross_check() const {
    Finding worst = unjudged("cross_check", limits_->cross_check);
    const auto compare = [&](std::optional<double> pull, double other, const std::string& name) {
      if (!pull || !fit_->refit.epsilon) return;
      const double fitted_value = fit_->refit.epsilon->value;
      const bool significant = exceeds(*pull, 1);
      const double difference = std::abs(fitted_value - other);
      if (!std::isnan(worst.deviation) &&
          std::pair(significant, difference) < std::pair(worst.significant, worst.deviation))
        return;
      worst = {"cross_check",
               difference,
               limits_->cross_check,
               fmt::format("The fit gives an efficiency of {:.1f}%, and {} {:.1f}% (pull {:+.1f}).",
                           100 * fitted_value, name, 100 * other, *pull),
               "Check the trigger bits in the configuration, and that the reference takes all "
               "collisions and no background.",
               significant};
    };
    if (period_->outside_epsilon)
      compare(period_->outside_pull, period_->outside_epsilon->value, "the outside value is");
    for (const TriggerPair& pair : period_->trigger_pairs) {
      compare(pair.pull, pair.overall.efficiency[0], "the masks with " + pair.reference + " give");
    }
    return worst;
  }

  [[nodiscard]] Finding shape() const {
    const char* advice =
        "Compare hits against energy with the model: look for dead or hot channels, pile-up, "
        "background or another target.";
    const Refit& refit = fit_->refit;
    if (refit.state == Refit::State::failed) {
      return {"shape", INFINITY, limits_->shape,
              "The events look so little like the calibration that they cannot be fitted.", advice};
    }
    if (!fitted()) return unjudged("shape", limits_->shape);
    // χ² has a longer tail than a normal distribution, hence the margin.
    return {"shape",
            std::max(0.0, refit.misplaced_share - base_->raw_misplaced_share),
            limits_->shape,
            fmt::format("{:.1f}% of the events above the anchor are misplaced; the calibration's "
                        "own data had {:.1f}%.",
                        100 * refit.misplaced_share, 100 * base_->raw_misplaced_share),
            advice,
            refit.chi2 >
                refit.ndf + 1.5 * limits_->significance * std::sqrt(2.0 * std::max(refit.ndf, 1))};
  }

  [[nodiscard]] Finding class_shares() const {
    Finding worst = unjudged("class_shares", limits_->class_shares);
    if (!fitted()) return worst;
    const std::vector<CentralityClass>& classes = analysis_->setup()->calibration().classes.classes;
    const Counts& counts = period_->histogram("classes").counts;
    for (std::size_t k = 0; k < classes.size(); ++k) {
      const double usual = analysis_->baseline_class_shares()[k];
      if (!(usual > safe_class_efficiency * classes[k].share)) continue;
      const double share = static_cast<double>(counts[k]) / fit_->total;
      const double change = share / usual - 1;
      // Several classes are looked at, so each must stand out a little more.
      const bool significant = exceeds(change, 1.15 / std::sqrt(usual * fit_->total));
      if (!std::isnan(worst.deviation) &&
          std::pair(significant, std::abs(change)) < std::pair(worst.significant, worst.deviation))
        continue;
      worst = {
          "class_shares",
          std::abs(change),
          limits_->class_shares,
          fmt::format(
              "The class {:g}-{:g}% holds {:.1f}% of the collisions; the calibration had {:.1f}%.",
              classes[k].from_percent, classes[k].to_percent, 100 * share, 100 * usual),
          "The classes are not what their names say. Look at the gain and efficiency checks for "
          "the cause.",
          significant};
    }
    return worst;
  }

 private:
  [[nodiscard]] bool fitted() const { return fit_->refit.state == Refit::State::ok; }
  [[nodiscard]] bool exceeds(double change, double error) const {
    return std::abs(change) > limits_->significance * error;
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
        return {check, NAN, limit, "There is nothing to compare with."};
    }
  }

  const Period* period_;
  const LiveFit* fit_;
  const PeriodAnalysis* analysis_;
  const LiveFit* base_;
  const CheckLimits* limits_;
};

}  // namespace

std::vector<Finding> fit_findings(const Period& period, const LiveFit& fit,
                                  const PeriodAnalysis& analysis) {
  const MonitorConfig& config = analysis.setup()->config;
  const FitJudge judge(period, fit, analysis);
  const Calibration& calibration = analysis.setup()->calibration();
  const bool hodoscope = calibration.model.rises_with_b();
  const char* suspect = hodoscope ? "the hodoscope: high voltage, dead strips, beam position"
                                  : "the tracker: high voltage, gas, dead or noisy modules";
  if (calibration.fit.fits_all_events())
    suspect = "that detector, and at the trigger: without an anchor the two cannot be told apart";
  std::vector<Finding> findings{
      judge.gain("gain_n", &Drift::n, config.limits.gain_n,
                 hodoscope ? "The hodoscope's signal is" : "The hits are", suspect),
      judge.efficiency(), judge.anchor(), judge.shape(), judge.class_shares()};
  if (analysis.setup()->calibration().model.has_energy()) {
    findings.push_back(
        judge.gain("gain_e", &Drift::e, config.limits.gain_e, "The energy is",
                   "the calorimeter: bias voltage, temperature, dead modules, beam position"));
  }
  if (!config.trigger_pairs.empty() || (config.outside_epsilon && !config.constrain_epsilon)) {
    findings.push_back(judge.cross_check());
  }
  return findings;
}

std::vector<Finding> counter_findings(const Counters& c, const PeriodAnalysis& analysis) {
  const CheckLimits& limits = analysis.setup()->config.limits;
  const auto events = static_cast<double>(c.events_received());
  const auto rejected = static_cast<double>(c.events_rejected());
  const double usual = analysis.baseline_rejected_share();
  const auto missed = static_cast<double>(c.batches_lost + c.messages_malformed());
  const double sent = missed + static_cast<double>(c.batches_received);
  return {{"outside_model", events > 0 ? std::max(0.0, rejected / events - usual) : NAN,
           limits.outside_model,
           fmt::format(
               "{} of {} events were rejected: {} outside the model, {} negative, {} not finite.",
               c.events_rejected(), c.events_received(), c.events_outside_model, c.events_negative,
               c.events_not_finite),
           "Look for pile-up or a hot channel; negative or not finite values come from the "
           "reconstruction.",
           rejected - usual * events > limits.significance * std::sqrt(usual * events + 1)},
          {"data_loss", sent > 0 ? missed / sent : NAN, limits.data_loss,
           fmt::format("{} batches arrived, {} were lost and {} malformed.", c.batches_received,
                       c.batches_lost, c.messages_malformed()),
           c.batches_lost >= c.messages_malformed()
               ? "The monitor sees only a sample; the DAQ's own data are not affected. Look at the "
                 "network and this machine's load."
               : "Look at the sender: the daemon's log says what is wrong with its messages."}};
}

Finding silence_finding(const Slice& slice, std::uint64_t late_events) {
  constexpr double longest_spill_pause = 120;
  const MonitorConfig& config = slice.setup->config;
  const double silence = slice.sums.end - slice.last_event;
  // The pause between spills is no alarm, once the stream has shown it twice.
  const double pause = slice.usual_pause < longest_spill_pause ? 1.5 * slice.usual_pause : 0;
  const Limit limit{.warning = std::max(config.limits.no_data.warning, pause),
                    .bad = std::max(config.limits.no_data.bad, 2 * pause)};
  if (slice.sources.empty() && silence < limit.warning)
    return {"no_data", NAN, limit, "Waiting for the first events."};
  return {"no_data", silence, limit,
          silence < 1 ? "Events are arriving."
                      : fmt::format("No event has arrived for {:.0f} s.", silence),
          late_events > 0
              ? "Only events of a run that has ended are coming. Look at the sender's run number."
              : "Check that there is beam, that the DAQ is running, and that its publisher is up."};
}

}  // namespace centmon
