#include "archive/retention.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "archive/layout.hpp"

namespace centmon {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_remembered = 2048;

bool is_partial(const fs::path& path) {
  return path.extension() == ".partial" &&
         path.filename().string().find(".pb.") != std::string::npos;
}

}  // namespace

std::uintmax_t bytes_of(const fs::path& path) {
  std::error_code error;
  const std::uintmax_t bytes = fs::file_size(path, error);
  return error ? 0 : bytes;
}

Retention::Retention(fs::path folder, std::uintmax_t limit_bytes)
    : folder_(std::move(folder)), limit_(limit_bytes) {
  read_folder();
}

void Retention::read_folder() {
  using ByAge = std::set<std::pair<fs::file_time_type, std::string>>;
  ByAge windows;
  ByAge summaries;
  windows_ = summaries_ = {};
  bytes_ = 0;
  const auto count = [&](const fs::path& path) {
    std::error_code ignored;
    if (is_partial(path)) fs::remove(path, ignored);
    const bool window = is_window(path);
    if (!window && !is_summary(path)) return;
    bytes_ += bytes_of(path);
    ByAge& oldest = window ? windows : summaries;
    oldest.emplace(fs::last_write_time(path, ignored), path);
    if (oldest.size() <= most_remembered) return;
    oldest.erase(std::prev(oldest.end()));
    (window ? windows_ : summaries_).more = true;
  };
  each_entry(folder_, [&](const fs::path& path) {
    count(path);
    if (is_run_folder(path)) each_entry(path, count);
  });
  for (const auto& [time, path] : windows) windows_.paths.push_back(path);
  for (const auto& [time, path] : summaries) summaries_.paths.push_back(path);
  if (newest_summary_.empty() && !summaries.empty() && !summaries_.more)
    newest_summary_ = summaries_.paths.back();
}

void Retention::add(const fs::path& path, std::uintmax_t bytes_before) {
  bytes_ += bytes_of(path);
  bytes_ -= std::min(bytes_before, bytes_);
  if (is_summary(path)) newest_summary_ = path;
  if (bytes_before > 0) return;
  Oldest& kind = is_window(path) ? windows_ : summaries_;
  kind.more = kind.more || kind.paths.size() == most_remembered;
  if (!kind.more) kind.paths.push_back(path);
}

void Retention::make_room() {
  // Reading the folder again is of no use until a file has gone: a read-only disk gives up none.
  for (bool progress = true; bytes_ > limit_;) {
    Oldest& kind = windows_.paths.empty() && !windows_.more ? summaries_ : windows_;
    const auto next = std::ranges::find_if(
        kind.paths, [&](const std::string& path) { return path != newest_summary_; });
    if (next == kind.paths.end()) {
      if (!kind.more || !std::exchange(progress, false)) return;
      read_folder();
      continue;
    }
    const fs::path path = *next;
    kind.paths.erase(next);
    const std::uintmax_t bytes = bytes_of(path);
    std::error_code error;
    if (fs::remove(path, error)) {
      bytes_ -= std::min(bytes, bytes_);
      progress = true;
      fs::remove(path.parent_path(), error);  // Only succeeds once the run's folder is empty.
    } else if (error) {
      kind.more = true;
    } else {
      read_folder();  // Someone else has removed it, so there may be room already.
    }
  }
}

}  // namespace centmon
