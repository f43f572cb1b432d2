#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "centmon/online/snapshot.hpp"

namespace centmon {

/// What an earlier daemon has left of a run.
struct RecoveredRun {
  /// Nothing if there is no summary, or the run was ended or reset.
  std::optional<RunState> unfinished;
  /// An error message for each summary that was passed over.
  std::vector<std::string> unreadable;
};

/// The last summary is found by who resumed from whom, since the clock may have been set back
/// between two daemons.
RecoveredRun recover_run(const std::filesystem::path& archive, std::uint32_t run);

/// Throws `InputError` if their file is there but cannot be read.
std::vector<Mute> stored_mutes(const std::filesystem::path& archive);

}  // namespace centmon
