#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "centmon/core/cell_scale.hpp"
#include "centmon/online/slice.hpp"

namespace centmon {

/// As much of an event's result as the histograms need.
struct Outcome {
  std::uint16_t class_and_b = 0;  ///< Its entry in `Sums::b_per_class`.
  std::uint8_t centrality_bin = 0;
  /// 1 more than the `Status`, so that zeroed memory holds outcomes that are not known yet.
  std::uint8_t code = 0;

  [[nodiscard]] Status status() const { return static_cast<Status>(code - 1); }
};

/// Finds events' outcomes. All events of one cell have the same, so each cell's is kept once it has
/// been met: an event then costs one small load.
class Outcomes {
 public:
  /// The most events that one call takes.
  static constexpr std::size_t chunk = 256;

  explicit Outcomes(const Setup& setup);

  /// Of corrected values. The outcomes are valid until the next call.
  Outcome* find(const float* n_hits, const float* e_sp, std::size_t count, Gains gains);

 private:
  [[nodiscard]] Outcome of(const Result& result) const;
  void classify_new(const float* n_hits, const float* e_sp, std::size_t count, Gains gains);

  Classifier classifier_;
  float b_bins_per_fm_;
  std::int32_t b_bins_;
  float centrality_bins_per_percent_;
  std::int32_t centrality_bins_;

  /// The cells under the monitor's axes, and a last entry, never filled, for all other events.
  CellScale hits_;
  CellScale energy_;
  std::int32_t columns_;
  std::int32_t rows_;
  std::vector<Outcome> known_;

  std::array<std::int32_t, chunk> cells_{};
  std::array<Outcome, chunk> found_{};
  std::array<float, chunk> new_n_hits_{};
  std::array<float, chunk> new_e_sp_{};
  std::array<Result, chunk> new_results_{};
};

}  // namespace centmon
