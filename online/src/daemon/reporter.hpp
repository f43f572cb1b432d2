#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <thread>
#include <variant>

#include "archive/archive_writer.hpp"
#include "centmon/online/analyser.hpp"
#include "centmon/online/daemon.hpp"

namespace centmon {

/// A snapshot, and its bytes for the wire.
struct Report {
  Snapshot snapshot;
  std::string payload;
};

/// The thread that does all that is slow: fits, snapshots, the log, and handing over to the
/// archive.
class Reporter {
 public:
  struct Hooks {
    std::function<void(const std::shared_ptr<const Report>&)> publish;
    std::function<void(Gains, const std::shared_ptr<const Setup>&)> follow;
    std::function<void(const std::string&)> fail;
    Log log;
  };

  Reporter(std::shared_ptr<const Setup> setup, const DaemonConfig& config, Hooks hooks);

  /// If this thread is far behind, the slice joins the one before it, which makes a longer window.
  /// Only when runs or spills change faster than they can be fitted does the caller wait.
  void add(Slice slice);

  /// Calls `work` with the latest snapshot, once all slices so far have been analysed.
  void then(std::function<void(const std::shared_ptr<const Report>&)> work);

  /// Logs on this thread. Of each `kind` but "", at most one message in ten seconds gets through;
  /// `message` is only called for those.
  void note(LogLevel level, const std::string& kind, const std::function<std::string()>& message);

  /// See `Analyser::set_check`.
  void set_check(const std::string& check, Level level, const std::string& message);

  /// Finishes what is queued, the archive's files too, and ends the thread.
  void finish();

 private:
  using Task = std::variant<Slice, std::function<void()>>;

  void queue(Task task);
  void work(const std::stop_token& stop);
  void resume(std::uint32_t run);
  void analyse(const Slice& slice);
  void log_changes(const Snapshot& snapshot) const;

  Hooks hooks_;
  std::unique_ptr<ArchiveWriter> archive_;
  /// Until the first events, which name the run.
  bool may_resume_;
  /// Made by the first task.
  std::unique_ptr<Analyser> analyser_;
  std::shared_ptr<const Report> latest_;
  /// Belongs to the event thread.
  std::map<std::string, Time> last_noted_;

  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<Task> tasks_;
  std::jthread thread_;
};

}  // namespace centmon
