#pragma once

// A run's verdict rests on its own events alone, whatever alarms it has inherited.

#include "centmon/online/snapshot.hpp"

namespace centmon {

struct LiveFit;
class PeriodAnalysis;

/// Keeps `check` if it is an alarm: for each check the worst, with the time of the first.
void add_alarm(RunReview& review, const Check& check);

/// Adds the alarms of the run's total, which `fit` is of. A small fault, or one in the last events,
/// may show only there.
void review_total(const LiveFit& fit, const PeriodAnalysis& analysis, Snapshot& snapshot);

/// Whether these counters show one of the slice's faults of a sender, which are reported for a
/// while longer than they last.
bool shows_source_fault(const Slice& slice, const Counters& counters);

}  // namespace centmon
