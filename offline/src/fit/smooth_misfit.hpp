#pragma once

#include <vector>

#include "centmon/core/histogram.hpp"

namespace centmon {

/// A fit's residuals on a few wide bins. Fine ones drown a smooth misfit in their noise, and it is
/// the smooth one that moves ε and the classes.
struct SmoothMisfit {
  double share = 0;         ///< Misplaced, as in `Agreement`.
  double significance = 0;  ///< Of χ², in standard deviations.

  /// `simulation_per_count` is the variance that the simulation's size gives an expected count,
  /// over that count.
  static SmoothMisfit of(const Histogram& observed, const std::vector<double>& expected,
                         const std::vector<double>& variances_per_count,
                         double simulation_per_count);
};

}  // namespace centmon
