#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>

#include "centmon/online/time.hpp"

namespace centmon {

/// Follows a run or spill number that several senders change at slightly different moments.
///
/// A number that has had its turn is late, and does not come back: the stream would flap. But if
/// nothing else arrives for a while, it is no straggler, and someone has started it again.
class Numbering {
 public:
  enum class Verdict : std::uint8_t { present, next, late };

  explicit Numbering(double patience_seconds) : patience_(patience_seconds) {}

  Verdict judge(std::uint32_t number, Time now) {
    if (number == present_) {
      late_since_.reset();
      return Verdict::present;
    }
    if (std::ranges::find(ended_, number) == ended_.end()) return Verdict::next;
    // Stragglers that come far apart, as in a pause, do not add up to a stream.
    if (!late_since_ || now - last_late_ > 10 * patience_) late_since_ = now;
    last_late_ = now;
    return now - *late_since_ > patience_ ? Verdict::next : Verdict::late;
  }

  void begin(std::uint32_t number) {
    constexpr std::size_t remembered = 64;
    if (present_) ended_.push_back(*present_);
    std::erase(ended_, number);
    if (ended_.size() > remembered) ended_.pop_front();
    present_ = number;
    late_since_.reset();
  }

  /// Forgets all numbers, as the spills' when a run ends.
  void clear() { *this = Numbering(patience_); }

  [[nodiscard]] std::optional<std::uint32_t> present() const { return present_; }

 private:
  double patience_;
  std::optional<std::uint32_t> present_;
  std::deque<std::uint32_t> ended_;
  std::optional<Time> late_since_;
  Time last_late_ = 0;
};

}  // namespace centmon
