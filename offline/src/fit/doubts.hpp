#pragma once

#include <string>
#include <vector>

#include "centmon/core/calibration.hpp"

namespace centmon {

/// Throws `FitError` if the minimum that a fit found is not a description of the data at all.
void refuse_nonsense(const Calibration& calibration);

/// A sentence for each reason not to trust a finished calibration.
std::vector<std::string> doubts_about(const Calibration& calibration);

}  // namespace centmon
