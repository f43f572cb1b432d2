#pragma once

#include <future>
#include <map>
#include <string>

#include "archive/run_index.hpp"
#include "centmon/online/time.hpp"
#include "http/document.hpp"

namespace centmon {

/// The routes that read the archive. They do so on other threads, since a disk may hang.
class ArchiveRoutes {
 public:
  /// `archive` may be empty.
  explicit ArchiveRoutes(std::string archive) : archive_(std::move(archive)) {}

  static bool has(const std::string& path);

  /// Null while the archive is being read. If that takes too long, the status is 503, and the
  /// reading goes on for whoever asks again.
  std::shared_ptr<http::Document> answer(const std::string& path, Time now);

 private:
  struct Reading {
    std::future<http::Document> result;
    Time started;
    Time kept_until;
  };

  std::string archive_;
  /// Shared with a reading, which may outlive this.
  std::shared_ptr<RunIndex> index_ = std::make_shared<RunIndex>();
  std::map<std::string, Reading> readings_;
};

}  // namespace centmon
