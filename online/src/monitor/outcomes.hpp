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
  /// 1 more than the `Status`, so that 0 stands for an outcome that is not known yet.
  std::uint8_t code = 0;

  [[nodiscard]] Status status() const { return static_cast<Status>(code - 1); }
  bool operator==(const Outcome&) const = default;
};

/// Finds events' outcomes. All events of one cell have the same, so each cell's is kept once it has
/// been met. Neighbours in energy mostly agree, so a strip of cells keeps only its changes: that is
/// a tenth of the memory, and stays in the processor's cache.
class Outcomes {
 public:
  /// The most events that one call takes.
  static constexpr std::size_t chunk = 256;

  explicit Outcomes(const Setup& setup);

  /// Of corrected values. The outcomes are valid until the next call.
  Outcome* find(const float* n_hits, const float* e_sp, std::size_t count, Gains gains);

  /// Cells of the same hits, in a row.
  struct Strip {
    static constexpr std::int32_t cells = 32;

    /// Bit i is set if cell i has another outcome than the cell before it.
    std::uint32_t changes = 0;
    /// Where its outcomes start. At 0 stands the unknown one.
    std::uint32_t first = 0;
  };

 private:
  [[nodiscard]] Outcome of(const Result& result) const;
  void learn(std::int32_t strip);
  void find_new(const float* n_hits, const float* e_sp, std::size_t count, Gains gains);

  Classifier classifier_;
  float b_bins_per_fm_;
  std::int32_t b_bins_;
  float centrality_bins_per_percent_;
  std::int32_t centrality_bins_;

  /// The cells under the monitor's axes, and a last strip, never filled, for all other events.
  CellScale hits_;
  CellScale energy_;
  std::int32_t columns_;
  std::int32_t rows_;
  std::vector<Strip> strips_;
  /// It has room for every cell, so that an event never allocates.
  std::vector<Outcome> known_;

  std::array<std::int32_t, chunk> cells_{};
  std::array<Outcome, chunk> found_{};
};

}  // namespace centmon
