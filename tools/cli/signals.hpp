#pragma once

#include <csignal>
#include <cstdint>

namespace centmon::cli {

/// From its construction on, SIGINT, SIGTERM and SIGHUP wait to be asked for, and do not end the
/// process. Construct it before any thread is started.
class Signals {
 public:
  enum class Request : std::uint8_t { none, stop, hang_up };

  Signals();

  [[nodiscard]] Request wait(double seconds) const;
  /// For commands that a closed terminal should end too.
  [[nodiscard]] bool stopped(double seconds = 0) const { return wait(seconds) != Request::none; }

 private:
  sigset_t set_{};
};

}  // namespace centmon::cli
