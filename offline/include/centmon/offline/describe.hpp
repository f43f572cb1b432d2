#pragma once

#include <string>

#include "centmon/core/calibration.hpp"

namespace centmon {

/// What `centmon inspect` prints.
std::string calibration_text(const Calibration& calibration);

/// What `centmon inspect --json` prints: one object of strict JSON.
std::string calibration_json(const Calibration& calibration);

}  // namespace centmon
