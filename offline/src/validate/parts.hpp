#pragma once

#include <cmath>
#include <vector>

#include "centmon/core/classifier.hpp"
#include "centmon/offline/validate.hpp"
#include "mean.hpp"

namespace centmon {

/// An event of the truth, with its rank in b and what the classifier says of it.
struct RankedEvent : KnownEvent {
  double c_b = 0;
  Result result{};
};

/// `events` are sorted by b.
std::vector<Validation::CentralityBin> compare_centrality_bins(
    const Calibration& calibration, const std::vector<RankedEvent>& events, int threads);

/// The members that need no truth: the fit, the curves, the plane and its projections.
Validation without_truth(const Calibration& calibration, int threads);

}  // namespace centmon
