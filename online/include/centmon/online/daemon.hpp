#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "centmon/core/classifier.hpp"
#include "centmon/online/control.hpp"
#include "centmon/online/daemon_config.hpp"
#include "centmon/online/snapshot.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// How grave a message of the log is.
enum class LogLevel : std::uint8_t { info, warning, error };
/// Takes a line of the daemon's log.
using Log = std::function<void(LogLevel level, const std::string& message)>;

/// What a daemon takes from the program that it runs in. All members may be left empty. The
/// functions are called on the daemon's own threads, never on the one that takes events.
struct DaemonHost {
  /// From `zmq_ctx_new`; needed for `inproc://`. It must outlive the daemon.
  void* zmq_context = nullptr;
  /// Without it, nothing is logged.
  Log log;
  /// Gets each snapshot as it is published. The next fit waits for it.
  std::function<void(const Snapshot&)> on_snapshot;
  /// Gives the configuration anew for a reload.
  std::function<DaemonConfig()> reread;
  /// Used if the configuration names no calibration.
  std::optional<Classifier> classifier;
};

/// Takes events from ZeroMQ, and publishes results and snapshots, on threads of its own. It handles
/// no signal and prints nothing.
class Daemon {
 public:
  /// Returns once all sockets are open. Throws `InputError` if a file or an endpoint cannot be
  /// used.
  explicit Daemon(DaemonConfig config, DaemonHost host = {});
  Daemon(const Daemon&) = delete;
  Daemon& operator=(const Daemon&) = delete;
  /// Calls `stop`.
  ~Daemon();

  /// Does what `centmon ctl` does, and returns when it has taken effect. Thread-safe.
  /// It and `stop` throw `std::logic_error` inside one of the host's functions, and after a fork,
  /// where they would wait for ever.
  ControlReply command(Verb verb);
  /// The same with arguments, as `mute` and `unmute` need.
  ControlReply command(const ControlRequest& request);

  /// Takes the events that have already arrived, publishes and archives a last snapshot, and ends
  /// the threads. It does not wait for a peer or a disk that has stalled.
  void stop();

  /// Empty while all is well. Otherwise the daemon has stopped working, for this reason.
  [[nodiscard]] std::string failure() const;

  /// The endpoints in use, with the ports that were chosen.
  struct Addresses {
    std::vector<std::string> inputs;
    std::string publish;
    std::string results;
    std::string control;
    std::string http;
  };
  /// They do not change while it runs.
  [[nodiscard]] const Addresses& addresses() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace centmon
