#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "centmon/online/event_batch.hpp"
#include "monitor/outcomes.hpp"

namespace centmon {

/// Classifies events, and puts them into the sums. This is the inner loop of the daemon.
class HistogramFiller {
 public:
  explicit HistogramFiller(const Setup& setup);

  /// `events` are the values of `batch`, and `entry` is its entry in the ledger of `sums`. Returns
  /// how many events entered the histograms.
  std::size_t fill(const EventColumns& batch, const RawEvents& events, Gains gains, Sums& sums,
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

  /// Fills `bins_` for a chunk, and gives its outcomes.
  const Outcome* look_up(const RawEvents& events, std::size_t first, std::size_t count,
                         Gains gains);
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

  /// A chunk after the calibration's corrections.
  struct Corrected {
    Corrector corrector;
    std::uint64_t serial = 0;
    std::array<float, Outcomes::chunk> n_hits{};
    std::array<float, Outcomes::chunk> e_sp{};
    std::array<float, Outcomes::chunk> spread_n_hits{};
    std::array<float, Outcomes::chunk> spread_e_sp{};
    std::array<Status, Outcomes::chunk> status{};
  };
  std::optional<Corrected> corrected_;
};

}  // namespace centmon
