#pragma once

#include <algorithm>

#include "centmon/online/snapshot.hpp"

namespace centmon {

/// Keeps `check` if it is an alarm: for each check the worst, with the time of the first.
inline void add_alarm(RunReview& review, const Check& check) {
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

}  // namespace centmon
