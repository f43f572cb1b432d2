#include "analysis/run_review.hpp"

#include <algorithm>

#include "analysis/findings.hpp"

namespace centmon {

void add_alarm(RunReview& review, const Check& check) {
  if (check.level < Level::warning) return;
  const auto found = std::ranges::find(review.alarms, check.check, &Check::check);
  if (found == review.alarms.end()) {
    review.alarms.push_back(check);
    return;
  }
  const Time first = std::min(found->since, check.since);
  if (check.level > found->level) *found = check;
  found->since = first;
}

void review_total(const LiveFit& fit, const PeriodAnalysis& analysis, Snapshot& snapshot) {
  if (fit.refit.state < Refit::State::failed) return;
  snapshot.review.judged = true;
  for (const Finding& finding : fit_findings(snapshot.run_total, fit, analysis))
    add_alarm(snapshot.review, finding.as_check(snapshot.time, snapshot.run));
}

bool shows_source_fault(const Slice& slice, const Counters& counters) {
  return std::ranges::any_of(slice.source_faults, [&](const SourceFault& fault) {
    if (fault.kind == SourceFault::Kind::duplicates) return counters.batches_duplicate > 0;
    if (fault.kind == SourceFault::Kind::other_run) return counters.events_late > 0;
    return counters.batches_received > 0;
  });
}

}  // namespace centmon
