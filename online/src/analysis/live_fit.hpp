#pragma once

#include <optional>

#include "analysis/model_map.hpp"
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
  /// From the fit; if that failed, rough values from the events' quantiles.
  Drift drift;
  Drift drift_error;
  /// The inelastic collisions that the fit implies.
  double total = 0;
  /// Absent if the trigger loses too little to show one.
  std::optional<Step> step;
  /// The share of misplaced events with their statistical scatter left in.
  double raw_misplaced_share = 0;
};

/// Refits a histogram on the monitor's bins: α and ε are free, and β is the calibration's.
class LiveFitter {
 public:
  LiveFitter(const Setup& setup, const ModelMap& map);

  [[nodiscard]] LiveFit fit(const Histogram& data) const;
  /// The fit of the calibration's own data. What it shows is not news.
  [[nodiscard]] const LiveFit& baseline() const { return baseline_; }

 private:
  [[nodiscard]] LiveFit fit(const Histogram& data, double least_efficiency) const;
  [[nodiscard]] Grid bins_above(double anchor, Drift drift, double columns, double rows) const;
  bool fit_above(double anchor, const Histogram& data, LiveFit& result) const;
  void fit_step(const Histogram& data, LiveFit& result) const;
  void judge_shape(const Histogram& data, LiveFit& result) const;

  const Calibration* calibration_;
  const MonitorConfig* config_;
  const ModelMap* map_;
  Drift nominal_size_;
  LiveFit baseline_;
};

}  // namespace centmon
