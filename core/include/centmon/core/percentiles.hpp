#pragma once

#include <vector>

#include "centmon/core/classes.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Events with one posterior mean of c_b, in per cent, and their fraction of the cross-section.
struct CentralityShare {
  double centrality = 0;
  double share = 0;
};

/// The scale of these events, which may come in any order. It passes through the cuts of `scheme`,
/// if those are on the posterior and divide the cross-section.
PercentileScale percentile_scale(std::vector<CentralityShare> events, const ClassScheme& scheme);

}  // namespace centmon
