#pragma once

#include <condition_variable>
#include <filesystem>
#include <list>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "archive/stock.hpp"
#include "centmon/online/snapshot.hpp"

namespace centmon {

/// Keeps windows, run summaries and their calibrations in a folder, on a thread of its own, so that
/// a slow or full disk holds up nothing else.
class ArchiveWriter {
 public:
  /// Throws `InputError` if the path or the rights are wrong, or another daemon is writing there. A
  /// full or read-only disk is only a `problem`: a daemon must be able to start again on one.
  ArchiveWriter(std::filesystem::path folder, double megabytes);
  ArchiveWriter(const ArchiveWriter&) = delete;
  ArchiveWriter& operator=(const ArchiveWriter&) = delete;
  /// Writes what is still queued.
  ~ArchiveWriter();

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

  /// Queues the snapshot's window if that is new, and its run's summary. Summaries that could not
  /// be written are tried again.
  void add(const Snapshot& snapshot, const std::string& payload);

  /// Why the last file, or a summary that still waits, could not be written; else empty.
  [[nodiscard]] std::string problem() const;

 private:
  struct Job {
    std::filesystem::path path;
    std::string payload;
    bool window_only = false;
    std::shared_ptr<const Setup> setup;
  };

  std::error_code claim();
  void queue_files(const Snapshot& snapshot, const std::string& payload, bool new_window);
  void work(const std::stop_token& stop);
  void write(const Job& job);

  std::filesystem::path folder_;
  std::uintmax_t limit_;
  int lock_ = -1;
  std::uint64_t windows_closed_ = 0;

  /// Belongs to the writing thread, as `lock_` does once that runs.
  std::optional<Stock> stock_;

  mutable std::mutex mutex_;
  std::condition_variable_any wake_;
  std::list<Job> jobs_;
  std::list<Job> unwritten_;
  std::string problem_;
  bool dropped_ = false;
  std::jthread thread_;
};

}  // namespace centmon
