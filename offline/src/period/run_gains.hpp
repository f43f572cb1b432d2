#pragma once

#include <vector>

#include "centmon/core/corrections.hpp"

namespace centmon {

/// Gives each `borrowed` run the mean of its fitted neighbours' gains, and scales all gains to
/// average 1 over the events. Throws `InputError` if no run was fitted.
void settle_runs(std::vector<RunConstants>& runs);

}  // namespace centmon
