#pragma once

#include <string>
#include <vector>

#include "centmon/offline/calibrate.hpp"

namespace centmon {

/// Throws `FitError` if the minimum that a fit found is not a description of the data at all.
void refuse_nonsense(const Calibration& calibration, const FitOptions& options);

/// A sentence for a user whose fit failed.
std::string next_to_try(const FitOptions& options);

/// A sentence for each reason not to trust a finished calibration.
std::vector<std::string> warnings_about(const Calibration& calibration, const RecordedData& data);

}  // namespace centmon
