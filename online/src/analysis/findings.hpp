#pragma once

#include <string>
#include <vector>

#include "analysis/period_analysis.hpp"

namespace centmon {

/// To clear an alarm, the deviation must fall to this fraction of the limit that raised it.
inline constexpr double clearing_share = 0.8;

/// What one check saw in one window, before hysteresis.
struct Finding {
  std::string check;
  /// The size of the deviation, in the units of `limit`; NaN if there was nothing to judge.
  double deviation;
  Limit limit;
  std::string seen;
  /// What to look at if it is an alarm.
  std::string advice;
  /// Whether chance alone could not give the deviation.
  bool significant = true;

  [[nodiscard]] bool alarms() const { return significant && deviation >= limit.warning; }
  /// What it comes to by itself, if it is an alarm.
  [[nodiscard]] Check as_check(Time now, std::uint32_t run) const;
};

/// The checks that need enough events for a fit: the detectors, the trigger, and the shape.
std::vector<Finding> fit_findings(const Period& period, const LiveFit& fit,
                                  const PeriodAnalysis& analysis);

/// Whether one of those is an alarm on a detector.
bool blames_detector(const std::vector<Finding>& findings);

/// The fraction of the selected events that were rejected. `cause_is_known` if a detector is at
/// fault.
Finding rejection_finding(const Sums& sums, const PeriodAnalysis& analysis, bool cause_is_known);

/// The fraction of the events that the calibration's selection keeps. It must have one.
Finding selection_finding(const Counters& counters, const Setup& setup);

/// Whether batches lack a column that the calibration needs.
Finding column_finding(const Counters& counters);

/// Lost and malformed batches.
Finding loss_finding(const Counters& counters, const CheckLimits& limits);

/// The checks of a window that need no fit, but for that of the rejected events.
std::vector<Finding> count_findings(const Counters& counters, const Setup& setup);

/// Whether events are arriving.
Finding silence_finding(const Slice& slice);

/// Whether each sender is doing its part. `faults` are known besides the slice's own.
Finding source_finding(const Slice& slice, std::vector<SourceFault> faults);

}  // namespace centmon
