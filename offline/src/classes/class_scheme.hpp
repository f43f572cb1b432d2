#pragma once

#include <vector>

#include "centmon/offline/calibrate.hpp"

namespace centmon {

/// A point of the plane that stands for a share of the events.
struct WeightedPoint {
  double n_hits;
  double e_sp;
  double share;
};

/// Sets each class's weight so that it takes its part of `points`, whose shares sum to 1.
void balance_weights(ClassScheme& scheme, const std::vector<WeightedPoint>& points);

/// Divides the fitted model of `calibration` into classes, and gives each its P(b).
ClassScheme make_classes(const Calibration& calibration, const FitOptions& options);

}  // namespace centmon
