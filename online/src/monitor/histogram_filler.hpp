#pragma once

#include <cstdint>
#include <vector>

#include "centmon/online/event_batch.hpp"
#include "monitor/outcomes.hpp"

namespace centmon {

/// Classifies events, and puts them into the sums. This is the inner loop of the daemon.
class HistogramFiller {
 public:
  explicit HistogramFiller(const Setup& setup);

  /// Also fills `results`, unless that is null. `entry` is the batch's in the ledger of `sums`.
  /// Returns how many events entered the histograms.
  std::size_t fill(const EventColumns& batch, Gains gains, Result* results, Sums& sums,
                   LedgerEntry& entry);

  /// Adds what `fill` leaves to be derived. Call it once, when the sums are finished.
  void complete(Sums& sums) const;

  /// An axis in the form that is quickest to use.
  struct Scale {
    float low;
    float width;
    float last;

    explicit Scale(const Axis& axis);
    [[nodiscard]] std::int32_t entry(float value) const;
  };

 private:
  struct Pair {
    std::uint32_t probe;
    std::uint32_t reference;
    bool probe_prescaled;
  };

  /// Counts an event that is rejected or has masks, and says whether it enters the histograms.
  bool admit(const EventColumns& batch, std::size_t event, Outcome outcome, bool by_mask,
             Sums& sums, LedgerEntry& entry) const;
  void fill_pairs(const EventColumns& batch, std::size_t event, Outcome outcome, Sums& sums) const;

  Outcomes outcomes_;
  bool has_energy_;
  Scale hits_;
  Scale energy_;
  std::int32_t rows_;
  std::size_t b_bins_;
  std::uint32_t selection_ = 0;
  std::vector<Pair> pairs_;
  std::array<std::int32_t, Outcomes::chunk> bins_{};
};

}  // namespace centmon
