#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <thread>
#include <variant>

#include "archive/archive_writer.hpp"
#include "centmon/online/analyser.hpp"
#include "centmon/online/daemon.hpp"
#include "daemon/notifier.hpp"

namespace centmon {

/// A snapshot, and its bytes for the wire.
struct Report {
  Snapshot snapshot;
  std::string payload;
};

/// The thread that does all that is slow: fits, snapshots, the log, and handing over to the
/// archive and the notifier. It never waits long for a disk.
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

  /// Has `change` mute or unmute, and keeps the mutes in the archive. Gives what `change` throws.
  std::future<void> change_mutes(std::function<void(Analyser&)> change);
  void configure_notifier(const NotifyConfig& config);
  /// Ready once the archive has all snapshots so far, or its disk has had a moment for them.
  std::future<void> flush_archive();

  /// Finishes what is queued, the archive's files too unless its disk hangs, and ends the thread.
  void finish();

 private:
  using Task = std::variant<Slice, std::function<void()>>;

  void queue(Task task);
  /// Queues `work`, and gives what it throws.
  std::future<void> ask(std::function<void()> work);
  void work(const std::stop_token& stop);
  void restore_mutes();
  void resume(const Slice& slice);
  void check_own_parts(Time now);
  void log_late_events(const Slice& slice);
  void analyse(const Slice& slice);
  void log_changes(const Snapshot& snapshot) const;

  Hooks hooks_;
  std::unique_ptr<ArchiveWriter> archive_;
  std::unique_ptr<Notifier> notifier_;
  bool has_notified_ = false;
  /// The first events name the run to resume. They may be strays, so the next numbers get a try.
  Time resume_until_;
  std::set<std::uint32_t> tried_runs_;
  Time late_logged_ = 0;
  Counters late_unlogged_;
  /// Set while a change of the mutes has not been in a snapshot, and so is not in the archive.
  bool mutes_changed_ = false;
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
