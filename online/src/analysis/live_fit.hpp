#pragma once

#include <optional>

#include "analysis/diagnosis.hpp"
#include "centmon/online/snapshot.hpp"

namespace centmon {

/// A trigger's efficiency against hits, as a smooth step: a normal distribution function of √hits.
/// That is close to the chance that a Poisson count passes a threshold.
struct Step {
  double root_of_half = 0;  ///< √hits at 50%.
  double width = 1;

  [[nodiscard]] double efficiency(double n_hits) const;
  /// The hits at `sigmas` standard deviations above the 50% point.
  [[nodiscard]] double hits_at(double sigmas) const;
};

struct LiveFit {
  Refit refit;
  Gains drift;
  Gains drift_error;
  /// The inelastic collisions that the fit implies, and the recorded events that are two.
  double total = 0;
  double pairs = 0;
  /// Absent if the trigger loses too little to show one.
  std::optional<Step> step;
  /// The fraction of misplaced events with their statistical scatter left in.
  double raw_misplaced_share = 0;
  /// The fraction of the events below the calibration's anchor, at the fitted gain.
  Estimate below_anchor;
  Misfit outside_fit;
  Diagnosis diagnosis;
  /// The events that the fit had, without the pile-up and those that lack a signal.
  Histogram singles;
};

/// Refits a histogram on the monitor's bins: the gains, ε and any pile-up are free, and the rest of
/// the response is the calibration's.
class LiveFitter {
 public:
  LiveFitter(const Setup& setup, const ModelMap& map);

  [[nodiscard]] LiveFit fit(Histogram data) const;
  /// The fit of the calibration's own data. What it shows is not news.
  [[nodiscard]] const LiveFit& baseline() const { return baseline_; }
  /// Whether the trigger takes fewer events below the anchor than chance could explain.
  [[nodiscard]] bool has_climbed(const LiveFit& fit) const;

 private:
  [[nodiscard]] Estimate share_below_anchor(const LiveFit& result) const;
  [[nodiscard]] LiveFit fit(const Histogram& data, double least_efficiency) const;
  [[nodiscard]] Grid bins_above(double anchor, Gains drift, double columns, double rows) const;
  bool fit_above(double anchor, const Histogram& data, LiveFit& result) const;
  void fit_step(LiveFit& result) const;
  void judge_shape(const Histogram& data, LiveFit& result) const;

  const Calibration* calibration_;
  const MonitorConfig* config_;
  const ModelMap* map_;
  Diagnostician diagnostician_;
  Gains nominal_size_;
  LiveFit baseline_;
};

}  // namespace centmon
