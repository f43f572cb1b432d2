#pragma once

#include "classes/class_scheme.hpp"
#include "fit/method.hpp"

namespace centmon {

/// Gives the parameters, and each class's ⟨b⟩ and cut, their uncertainties by source. `rivals` are
/// the same method on the other simulations.
void add_uncertainties(Calibration& calibration, const Method& method, const RangeFit& fit,
                       const std::vector<Method>& rivals, const ClassMap& map,
                       const RecordedData& data, const FitOptions& options);

}  // namespace centmon
