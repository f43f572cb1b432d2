#pragma once

#include <string>

#include "centmon/core/calibration.hpp"
#include "centmon/offline/progress.hpp"

namespace centmon::cli {

/// The path of a file of the Xe+Cs sample that is installed with the program, such as
/// "jam_data.csv.gz".
std::string sample_file(const std::string& name);

Calibration calibrate_sample(const Progress& progress, int classes = 10,
                             Kernel::Type kernel = Kernel::Type::rotated_gamma);

}  // namespace centmon::cli
