#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/trigger_masks.hpp"

namespace centmon::cli {

/// Whether `path` is an archive, a run's folder, or one of their files.
bool is_archived(const std::string& path);

/// An archived run's selected events and trigger masks, for a fit. Throws `InputError` if the
/// daemon selected another trigger than `triggers` do.
RecordedData read_archived(const std::string& path, std::optional<std::uint32_t> run,
                           DataOptions::Energy energy, const ConfiguredTriggers& triggers);

}  // namespace centmon::cli
