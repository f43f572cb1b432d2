#pragma once

#include <string>

#include "centmon/core/calibration.hpp"
#include "centmon/offline/rectangle.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// What `centmon inspect` prints.
std::string calibration_text(const Calibration& calibration);

/// What `centmon inspect --json` prints: one object of strict JSON.
std::string calibration_json(const Calibration& calibration);

/// What `centmon inspect` prints when given `--hits` or `--energy`.
std::string rectangle_text(const RectanglePosterior& posterior);
std::string rectangle_json(const RectanglePosterior& posterior);

}  // namespace centmon
