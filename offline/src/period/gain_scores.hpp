#pragma once

#include <array>
#include <optional>
#include <vector>

#include "centmon/offline/recorded_data.hpp"

namespace centmon {

/// What one event says of the logarithms of the two gains: its score in the likelihood within the
/// anchor, over the Fisher information. The mean of that is one step of Fisher scoring towards α,
/// so a regression on it fits any number of runs and curves together.
class GainScores {
 public:
  using Pair = std::array<double, 2>;

  /// `data` are those that `reference` was fitted to.
  GainScores(const Calibration& reference, const RecordedData& data);

  /// Null for an event outside the fitted range.
  [[nodiscard]] const Pair* of(const RecordedEvent& event) const;

  /// How the logarithm of the fitted range's share moves with that of the hits' gain.
  [[nodiscard]] double share_per_gain() const { return share_per_gain_; }

 private:
  Grid grid_;
  std::vector<Pair> scores_;
  double share_per_gain_ = 0;
};

}  // namespace centmon
