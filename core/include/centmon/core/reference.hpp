#pragma once

#include "centmon/core/calibration.hpp"
#include "centmon/core/nodes.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// P(cell and c_b in the node), straight from the formulas with Boost.Math. It is far slower than
/// `Mixture::joint`, and exists so that the fast code has something to be compared with.
NodeValues reference_joint(const Model& model, Interval n, Interval e);

/// One event's posterior from `reference_joint`, by Bayes' theorem.
PosteriorSummary reference_posterior(const Calibration& calibration, double n_hits, double e_sp);

/// One event's class, by the rule as `calibration.proto` words it.
int reference_class(const Calibration& calibration, double n_hits, double e_sp);

}  // namespace centmon
