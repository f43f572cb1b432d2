#pragma once

// Many files of events, reduced one by one, wherever they are, and then added up.

#include <string>
#include <vector>

#include "centmon/offline/recorded_data.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// `paths`, with each pattern such as "run*.root:events" replaced by its files in the order of
/// their names. Throws `InputError` if a pattern matches nothing, or if a table comes twice.
std::vector<std::string> files_matching(const std::vector<std::string>& paths);

/// Tables of events, or histograms, as if they were joined into one.
RecordedData read_data_files(const std::vector<std::string>& paths, const DataOptions& options,
                             const TableOptions& table_options);

/// A table of events, on the cells and bins of `axes`, which the first file gave.
RecordedData read_data_onto(const RecordedData& axes, const std::string& path,
                            const DataOptions& options, const TableOptions& table_options);

/// Throws `InputError` unless both have the same bins.
void add_data(RecordedData& sum, const RecordedData& more);

/// Notes one more file in what a calibration records of its input. The checksum becomes that of the
/// checksums so far.
void add_source(Provenance::Input& sum, const Provenance::Input& more);

}  // namespace centmon
