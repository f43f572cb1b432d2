#include "analysis/run_record.hpp"

#include <algorithm>

#include "analysis/run_review.hpp"

namespace centmon {

void RunRecord::add(const Slice& slice) {
  run = slice.run;
  if (silence && slice.sums.counters.events_received() > 0) {
    add_alarm(review, *silence);
    silence.reset();
  }
  incomplete = incomplete || slice.incomplete;
  counters += slice.sums.counters;
  class_counts.resize(slice.sums.class_counts.size());
  std::ranges::transform(class_counts, slice.sums.class_counts, class_counts.begin(), std::plus{});
  add_to(sums, slice.sums);
}

void RunRecord::begin_segment() {
  sums.reset();
  inherited.reset();
  ++segment;
}

bool RunRecord::inherit(const RunState& earlier, const PeriodAnalysis& analysis) {
  constexpr std::size_t most_predecessors = 100;
  const Setup& setup = *analysis.setup();
  incomplete = true;
  review.judged = review.judged || earlier.review.judged;
  for (const Check& alarm : earlier.review.alarms) add_alarm(review, alarm);
  counters += inherited_counters = earlier.counters;
  predecessors = earlier.origin.predecessors;
  predecessors.push_back(earlier.origin.instance);
  if (predecessors.size() > most_predecessors) predecessors.erase(predecessors.begin());
  if (earlier.class_counts.size() == setup.binning.classes.bins)
    class_counts = earlier.class_counts;
  try {
    Sums taken = setup.empty_sums(earlier.sums.end);
    if (taken.selected_trigger == earlier.sums.selected_trigger) {
      add_to(sums, taken += earlier.sums);
      inherited = analysis.describe(taken, {});
      return true;
    }
  } catch (const InputError&) {
    inherited.reset();
  }
  // With another calibration or trigger the restart is like a reload: only the counters go on.
  segment = std::max(segment, earlier.origin.segment + 1);
  return false;
}

void RunRecord::describe(Snapshot& snapshot) const {
  snapshot.run = run;
  snapshot.origin.run_serial = serial;
  snapshot.origin.segment = segment;
  snapshot.origin.predecessors = predecessors;
  snapshot.incomplete = incomplete;
  snapshot.counters = counters;
  snapshot.inherited_counters = inherited_counters;
  snapshot.class_counts = class_counts;
  snapshot.inherited = inherited;
  snapshot.review = review;
}

void Trend::append(const Sums& sums, const Refit& refit, std::uint32_t run,
                   std::optional<std::uint32_t> spill) {
  const double seconds = sums.end - sums.start;
  points_.push_back(
      {.start = sums.start,
       .end = sums.end,
       .run = run,
       .spill = spill,
       .events = sums.events(),
       .rate = seconds > 0 ? static_cast<double>(sums.counters.events_received()) / seconds : 0,
       .refit = refit});
  if (points_.size() > longest_) points_.pop_front();
}

void Trend::prepend(const std::vector<TrendPoint>& earlier) {
  points_.insert(points_.begin(), earlier.begin(), earlier.end());
  while (points_.size() > longest_) points_.pop_front();
}

}  // namespace centmon
