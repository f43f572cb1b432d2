#pragma once

// Many files of events, reduced one by one, wherever they are, and then added up.

#include <string>

#include "centmon/offline/recorded_data.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// A table of events, on the cells and bins of `axes`, which the first file gave.
RecordedData read_data_onto(const RecordedData& axes, const std::string& path,
                            const DataOptions& options, const TableOptions& table_options);

/// Throws `InputError` unless both have the same bins.
void add_data(RecordedData& sum, const RecordedData& more);

/// Notes one more file in what a calibration records of its input. The checksum becomes that of the
/// checksums so far.
void add_source(Provenance::Input& sum, const Provenance::Input& more);

}  // namespace centmon
