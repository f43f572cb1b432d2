#pragma once

#include <filesystem>
#include <future>
#include <memory>
#include <string>

#include "centmon/online/snapshot.hpp"

namespace centmon {

/// Keeps windows, run summaries, their calibrations and the mutes in a folder, on a thread of its
/// own, so that a slow, full or hung disk holds up nothing else.
class ArchiveWriter {
 public:
  /// Throws `InputError` if the path or the rights are wrong, or another daemon is writing there. A
  /// full, read-only or hung disk is only a `problem`: a daemon must be able to start again on one.
  ArchiveWriter(std::filesystem::path folder, double megabytes);
  ArchiveWriter(const ArchiveWriter&) = delete;
  ArchiveWriter& operator=(const ArchiveWriter&) = delete;
  /// Writes what is still queued, but leaves a thread that is stuck behind.
  ~ArchiveWriter();

  [[nodiscard]] const std::filesystem::path& folder() const;

  /// Queues the snapshot's window if that is new, and its run's summary. Summaries that could not
  /// be written are tried again.
  void add(const Snapshot& snapshot, const std::string& payload);
  /// Writes these before anything else, and waits a moment for that.
  void keep_mutes(const std::vector<Mute>& mutes);
  /// Waits a moment for all that is queued.
  void flush();

  /// Why the last file, or a summary that still waits, could not be written; else empty.
  [[nodiscard]] std::string problem() const;
  /// For how many seconds it is still worth waiting for the disk.
  [[nodiscard]] double patience() const;

 private:
  /// Shared with the thread, which may outlive the writer.
  class Desk;

  std::shared_ptr<Desk> desk_;
  std::future<void> finished_;
  std::uint64_t windows_closed_ = 0;
};

}  // namespace centmon
