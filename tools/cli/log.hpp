#pragma once

#include <memory>

#include "centmon/online/daemon.hpp"

namespace centmon::cli {

/// Writes time-stamped lines to standard error, on a thread of its own: a paused terminal or a pipe
/// that nobody reads must not hold up the daemon. While it is held up, the latest lines are kept,
/// and the number of the others is logged afterwards.
class StandardLog {
 public:
  StandardLog();
  StandardLog(const StandardLog&) = delete;
  StandardLog& operator=(const StandardLog&) = delete;
  /// Waits for the last lines to be written, but not for long.
  ~StandardLog();

  /// Any thread may call the result.
  [[nodiscard]] Log log() const;

 private:
  class Sink;
  std::shared_ptr<Sink> sink_;
};

}  // namespace centmon::cli
