#pragma once

#include <string>
#include <vector>

#include "centmon/online/archive.hpp"

namespace centmon {

struct Summary {
  std::string path;
  RunState state;
};

/// Oldest first. A daemon comes after those that it resumed from, even if the clock was set back in
/// between: otherwise their events would count twice.
void sort_by_age(std::vector<Summary>& summaries);

/// The summaries of one run number, oldest first, without those that were discarded.
struct RunSummaries {
  std::vector<Summary> of_last_run;
  /// Of runs that had the number before, and had ended.
  std::vector<Summary> of_earlier_runs;

  /// Tells of the earlier runs, if there are any.
  void warn(const ArchiveWarning& warning) const;
};

/// Throws `InputError` if there is none, or they have several numbers.
RunSummaries read_summaries(const std::vector<std::string>& paths,
                            std::optional<std::uint32_t> run);

/// Puts the file's name in front of what `work` throws.
template <typename Work>
auto naming(const std::string& path, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

}  // namespace centmon
