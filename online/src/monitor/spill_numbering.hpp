#pragma once

#include <cstdint>
#include <optional>

#include "centmon/online/time.hpp"

namespace centmon {

/// Follows the spill number, which several senders change at slightly different moments, and which
/// may wrap. Only the spill before has stragglers, and only for a moment: they join the present.
class SpillNumbering {
 public:
  enum class Verdict : std::uint8_t { present, next, resumed };

  /// Unless the verdict is `present`, the caller ends its slice and then calls `begin`.
  Verdict judge(std::uint32_t number, std::size_t events, Time now) {
    constexpr double lag_seconds = 1.5;
    if (number == present_) {
      own_events_ += events;
      return Verdict::present;
    }
    if (number != previous_) return Verdict::next;
    stragglers_ += now - began_ <= lag_seconds || was_stray() ? events : 0;
    if (now - began_ <= lag_seconds) return Verdict::present;
    return was_stray() ? Verdict::resumed : Verdict::next;
  }

  void begin(std::uint32_t number, std::size_t events, Time now) {
    previous_ = was_stray() ? previous_ : present_;
    if (previous_ == number) previous_.reset();
    present_ = number;
    began_ = now;
    own_events_ = events;
    stragglers_ = 0;
  }

  /// Whether the spill before has gone on, with far more events than the present number.
  [[nodiscard]] bool was_stray() const { return stragglers_ > 5 * own_events_; }
  [[nodiscard]] std::optional<std::uint32_t> present() const { return present_; }
  [[nodiscard]] std::optional<std::uint32_t> previous() const { return previous_; }

 private:
  std::optional<std::uint32_t> present_;
  std::optional<std::uint32_t> previous_;
  Time began_ = 0;
  std::uint64_t own_events_ = 0;
  std::uint64_t stragglers_ = 0;
};

}  // namespace centmon
