#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "centmon/online/runs.hpp"

namespace centmon {

/// Remembers the runs' overviews, so that a page of thousands reads only those that have changed.
/// One thread at a time may use it.
class RunIndex {
 public:
  /// As `runs_json`. It reads for about a second, the highest numbers first; ask again for the
  /// rest.
  std::string json(const std::string& archive);

 private:
  struct Entry {
    std::filesystem::file_time_type changed;
    RunOverview overview;
  };
  std::map<std::uint32_t, Entry> entries_;
};

}  // namespace centmon
