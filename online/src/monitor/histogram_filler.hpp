#pragma once

#include <cstdint>
#include <vector>

#include "centmon/online/event_batch.hpp"
#include "centmon/online/slice.hpp"

namespace centmon {

/// Puts classified events into the sums. This is the inner loop of the daemon.
class HistogramFiller {
 public:
  /// The most events that one call takes.
  static constexpr std::size_t chunk = 256;

  explicit HistogramFiller(const Setup& setup);

  /// Adds `count` events of `batch`, from `first` on. Returns how many were selected.
  std::size_t fill(const EventColumns& batch, std::size_t first, std::size_t count,
                   const Result* results, Sums& sums) const;

  /// Adds what `fill` leaves to be derived. Call it once, when the sums are finished.
  void complete(Sums& sums) const;

 private:
  /// An axis in the form that is quickest to use.
  struct Scale {
    float low;
    float width;
    float last;

    explicit Scale(const Axis& axis);
    [[nodiscard]] std::int32_t entry(float value) const;
  };

  struct Pair {
    std::uint32_t probe;
    std::uint32_t reference;
    bool probe_prescaled;
  };

  void fill_pairs(const EventColumns& batch, std::size_t event, const Result& result,
                  Sums& sums) const;

  bool has_energy_;
  Scale hits_;
  Scale energy_;
  std::int32_t rows_;
  float b_bins_per_fm_;
  std::int32_t b_bins_;
  float centrality_bins_per_percent_;
  std::int32_t centrality_bins_;
  std::uint32_t selection_ = 0;
  std::vector<Pair> pairs_;
};

}  // namespace centmon
