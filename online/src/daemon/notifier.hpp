#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <thread>

#include "centmon/online/daemon_config.hpp"
#include "centmon/online/snapshot.hpp"

namespace centmon {

/// Runs `[notify] command` for each change of an alarm, one at a time, on a thread of its own.
class Notifier {
 public:
  explicit Notifier(NotifyConfig config);

  void configure(NotifyConfig config);
  /// Queues each check that is not muted, and has another level than people were last told.
  void tell(const Snapshot& snapshot);

  /// The check `notify`; its level is `no_data` if no command is configured.
  [[nodiscard]] Check state() const;

 private:
  struct Change {
    std::string check;
    std::string json;
  };

  void queue(const Snapshot& snapshot, const Check& check);
  void work(const std::stop_token& stop);

  mutable std::mutex mutex_;
  std::condition_variable_any wake_;
  NotifyConfig config_;
  std::map<std::string, Level> told_;
  std::deque<Change> waiting_;
  std::string problem_;
  /// On leaving, what waits gets a moment to be delivered.
  std::jthread thread_;
};

}  // namespace centmon
