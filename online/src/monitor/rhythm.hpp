#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "centmon/online/monitor_config.hpp"
#include "centmon/online/time.hpp"

namespace centmon {

/// A longer pause is a stop, and nothing to get used to.
inline constexpr double longest_spill_pause = 120;

/// When something came, and how it has lately been pausing. One long pause is an outage; two make
/// a rhythm.
class Rhythm {
 public:
  void note(Time now) {
    const double gap = now - last_.value_or(now);
    if (gap > 1) pauses_[count_++ % pauses_.size()] = gap;
    active_seconds_ += std::min(gap, 1.0);
    last_ = now;
  }

  [[nodiscard]] std::optional<Time> last() const { return last_; }
  /// A clock that stands still in the pauses, but for their first second.
  [[nodiscard]] double active_seconds() const { return active_seconds_; }
  [[nodiscard]] double longest_pause() const {
    return std::min(std::ranges::max(pauses_), longest_spill_pause);
  }
  [[nodiscard]] double usual_pause() const {
    auto sorted = pauses_;
    std::ranges::sort(sorted);
    return sorted[sorted.size() - 2];
  }

 private:
  std::optional<Time> last_;
  std::array<double, 4> pauses_{};
  std::size_t count_ = 0;
  double active_seconds_ = 0;
};

/// For how many seconds events, a sender or a trigger may be missing. The pause between spills is
/// no alarm, once the stream has shown it twice.
inline Limit silence_limit(const CheckLimits& limits, double usual_pause) {
  const double pause = usual_pause < longest_spill_pause ? 1.5 * usual_pause : 0;
  return {.warning = std::max(limits.no_data.warning, pause),
          .bad = std::max(limits.no_data.bad, 2 * pause)};
}

}  // namespace centmon
