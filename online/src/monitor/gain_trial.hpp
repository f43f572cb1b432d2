#pragma once

#include <memory>
#include <vector>

#include "centmon/online/event_batch.hpp"
#include "centmon/online/slice.hpp"

namespace centmon {

/// Puts gains that come from an earlier run to the test of the new run's first events, against the
/// calibration's own: the sequential probability ratio test (Wald, Annals of Mathematical
/// Statistics 16 (1945) 117), on the calibration's data in wide bins. It uses only events above the
/// anchor, which the trigger does not change.
class GainTrial {
 public:
  GainTrial() = default;
  /// Without `on_trial`, the gains simply stay.
  GainTrial(const Setup& setup, Gains gains, bool on_trial);

  /// The gains for this batch: 1 from the batch that contradicts them.
  Gains gains_for(const EventColumns& batch, const RawEvents& events) {
    if (table_) weigh(batch, events);
    return gains_;
  }
  [[nodiscard]] Gains gains() const { return gains_; }

 private:
  struct Table {
    Corrector corrector;
    Axis hits;
    Axis energy;
    std::uint32_t selection = 0;
    /// For each bin, ln P(gains of 1) - ln P(the gains on trial).
    std::vector<double> log_ratio;
  };

  void weigh(const EventColumns& batch, const RawEvents& events);

  Gains gains_;
  /// Null once the test has ended.
  std::shared_ptr<const Table> table_;
  double log_ratio_ = 0;
  std::size_t events_ = 0;
};

}  // namespace centmon
