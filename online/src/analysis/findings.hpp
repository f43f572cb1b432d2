#pragma once

#include <string>
#include <vector>

#include "analysis/period_analysis.hpp"

namespace centmon {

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
};

/// The checks that rest on a fit: gains, efficiency, anchor, shape, class shares, cross-check.
std::vector<Finding> fit_findings(const Period& period, const LiveFit& fit,
                                  const PeriodAnalysis& analysis);

/// The checks that rest on counters: events outside the model, and lost data.
std::vector<Finding> counter_findings(const Counters& counters, const PeriodAnalysis& analysis);

/// Whether events are arriving.
Finding silence_finding(const Slice& slice, std::uint64_t late_events);

}  // namespace centmon
