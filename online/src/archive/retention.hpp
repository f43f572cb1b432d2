#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <string>

namespace centmon {

/// Keeps an archive's windows and summaries within a size.
///
/// An archive gains a file with each window, for weeks. So that memory does not follow, only the
/// next few files to go are remembered, and the folder is read again when those are gone.
class Retention {
 public:
  /// Reads the folder, and removes what a killed daemon was writing.
  Retention(std::filesystem::path folder, std::uintmax_t limit_bytes);

  /// Takes note of a file that was just written, over one of `bytes_before` if that is not 0.
  void add(const std::filesystem::path& path, std::uintmax_t bytes_before);

  /// The oldest windows go first, then the oldest summaries. The newest summary always stays.
  void make_room();

 private:
  struct Oldest {
    std::deque<std::string> paths;
    /// There are newer files of this kind than those in `paths`.
    bool more = false;
  };

  void read_folder();

  std::filesystem::path folder_;
  std::uintmax_t limit_;
  std::uintmax_t bytes_ = 0;
  Oldest windows_;
  Oldest summaries_;
  std::string newest_summary_;
};

/// 0 if there is no such file.
std::uintmax_t bytes_of(const std::filesystem::path& path);

}  // namespace centmon
