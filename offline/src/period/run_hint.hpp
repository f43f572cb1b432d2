#pragma once

#include <string>

#include "centmon/offline/recorded_data.hpp"

namespace centmon {

/// A sentence that names `per_run` if the runs of `data` differ in gain; else empty. `fitted` is
/// the calibration of all the runs together, or null if there is none.
std::string run_hint(const RecordedData& data, const Calibration* fitted, int threads);

}  // namespace centmon
