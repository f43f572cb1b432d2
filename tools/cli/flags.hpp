#pragma once

// The libraries name an option as `fit_max` or `method = adaptive`. The program shows its flag.

#include <string>
#include <vector>

#include "cli/command_line.hpp"

namespace centmon {
struct Calibration;
}

namespace centmon::cli {

/// Call it once, before any thread starts.
void learn_flags(const std::vector<Command>& commands);

/// `message`, with "--fit-max" and "--method adaptive". What is no flag stays as it is.
std::string with_flags(const std::string& message);

/// The same for its warnings, to be shown. The id stays that of the file.
Calibration with_flags(Calibration calibration);

}  // namespace centmon::cli
