#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "centmon/core/model.hpp"
#include "centmon/offline/simulation.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// The degrees of the Chebyshev series.
inline constexpr int default_degree = 8;

/// Ranks the bins by b to get c_b, and fits the moments against it. Throws `InputError` if the
/// simulation is too small or an observable does not vary.
MomentCurves fit_moment_curves(const std::vector<ImpactBinSums>& b_bins, bool with_energy,
                               int degree);

ImpactParameterMap impact_parameter_map(const std::vector<ImpactBinSums>& b_bins);

/// Signs that a simulation is not of all inelastic collisions, which makes every c_b wrong.
std::vector<std::string> minimum_bias_warnings(const Model& model);

}  // namespace centmon
