#pragma once

// What a histogram's contents are: counts, shares of all events, or a density.

#include <string>
#include <vector>

#include "centmon/offline/recorded_data.hpp"
#include "sample/histogram_table.hpp"

namespace centmon {

/// Makes them numbers of events. Throws `InputError` if the options must say how.
void make_counts(BinTable& table, const DataOptions& options, const Progress& progress,
                 std::vector<std::string>& warnings);

/// Makes them proportional to those, which is all that a simulation needs.
void make_shares(BinTable& table, const Progress& progress, std::vector<std::string>& warnings);

}  // namespace centmon
