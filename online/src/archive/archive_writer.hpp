#pragma once

#include <condition_variable>
#include <deque>
#include <filesystem>
#include <list>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "centmon/online/snapshot.hpp"

namespace centmon {

/// Keeps windows, run summaries and their calibrations in a folder, on a thread of its own, so that
/// a slow or full disk holds up nothing else.
class ArchiveWriter {
 public:
  /// Throws `InputError` if the folder cannot be written, or another daemon is writing to it.
  ArchiveWriter(std::filesystem::path folder, double megabytes);
  ArchiveWriter(const ArchiveWriter&) = delete;
  ArchiveWriter& operator=(const ArchiveWriter&) = delete;
  /// Writes what is still queued.
  ~ArchiveWriter();

  /// The newest summary, unless its run has ended.
  [[nodiscard]] std::optional<RunState> unfinished_run() const;

  /// Queues the snapshot's window if that is new, and its run's summary.
  void add(const Snapshot& snapshot, const std::string& payload);

  /// Why the last file could not be written; empty if it was.
  [[nodiscard]] std::string problem() const;

 private:
  struct Job {
    std::filesystem::path path;
    std::string payload;
    bool window_only = false;
    std::shared_ptr<const Setup> setup;
  };
  struct Stored {
    std::filesystem::path path;
    std::uintmax_t bytes;
  };

  void take_stock();
  void work(const std::stop_token& stop);
  void write(Job job);
  void make_room();

  std::filesystem::path folder_;
  std::uintmax_t limit_;
  int lock_ = -1;
  std::uint64_t windows_closed_ = 0;

  /// Oldest first. These belong to the writing thread.
  std::deque<Stored> windows_;
  std::deque<Stored> summaries_;
  std::uintmax_t bytes_ = 0;

  mutable std::mutex mutex_;
  std::condition_variable_any wake_;
  std::list<Job> jobs_;
  std::string problem_;
  bool dropped_ = false;
  std::jthread thread_;
};

}  // namespace centmon
