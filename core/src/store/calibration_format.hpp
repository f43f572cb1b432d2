#pragma once

#include "centmon/core/stored_file.hpp"

namespace centmon {

inline constexpr FileFormat calibration_format{.kind = "centmon calibration", .version = 1};

}  // namespace centmon
