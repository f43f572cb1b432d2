#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace centmon::cli {

/// The serialised `Snapshot` in an archived file, or the sum of a run's summaries in a folder. What
/// that leaves out is a warning on standard error.
std::string archived_payload(const std::string& path, std::optional<std::uint32_t> run);

}  // namespace centmon::cli
