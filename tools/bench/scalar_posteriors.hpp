#pragma once

#include <functional>

#include "centmon/core/calibration.hpp"
#include "centmon/core/nodes.hpp"

namespace centmon::bench {

/// Fills a probability for each node.
using PosteriorFunction = std::function<void(double n_hits, double e_sp, float* probability)>;

/// The baseline: the calibration's rotated or mixture kernel in scalar code, with all that can be
/// computed beforehand done. It takes densities at the event, which is less work than our
/// probabilities of cells.
PosteriorFunction scalar_posterior(const Calibration& calibration);

}  // namespace centmon::bench
