#pragma once

// What each check's verdict depends on, and so what a reload or a restart leaves of it.

#include <string_view>
#include <vector>

#include "centmon/online/monitor_config.hpp"

namespace centmon {

/// Whether a check compares the events with the calibration. The others judge the stream.
bool rests_on_calibration(std::string_view check);

/// Those that could judge the same events differently under the two settings.
std::vector<std::string_view> checks_with_other_terms(const MonitorConfig& a,
                                                      const MonitorConfig& b);

}  // namespace centmon
