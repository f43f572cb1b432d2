#pragma once

#include <functional>

#include "centmon/offline/calibrate.hpp"
#include "classes/class_scheme.hpp"

namespace centmon {

/// Gives ε, each class's ⟨b⟩ and each cut the uncertainty that one simulation cannot show, and
/// marks the extrapolated classes. `cut_at` gives the hits that a fraction of the cross-section,
/// from the most central, reaches.
void add_model_terms(Calibration& calibration, const ClassMap& map, const FitOptions& options,
                     const std::function<double(double share)>& cut_at);

}  // namespace centmon
