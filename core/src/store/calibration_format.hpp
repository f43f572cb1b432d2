#pragma once

#include "centmon/core/stored_file.hpp"

namespace centmon {

inline constexpr FileFormat calibration_format{.kind = "centmon calibration", .version = 2};
/// A calibration without corrections keeps this version, which every release reads.
inline constexpr FileFormat plain_calibration_format{calibration_format.kind, 1};

}  // namespace centmon
