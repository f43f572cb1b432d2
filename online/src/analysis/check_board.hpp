#pragma once

#include <deque>
#include <string>
#include <vector>

#include "analysis/findings.hpp"

namespace centmon {

/// The checks' levels. An alarm is raised by one window, and cleared only by several in a row that
/// are well inside the limit, so that a value near a limit does not flap.
class CheckBoard {
 public:
  void judge(const Finding& finding, int clear_after, Time now);
  /// Sets a level at once, with no hysteresis.
  void set(const std::string& check, Level level, const std::string& message, Time now);
  /// Forgets the levels of the checks that have limits, as when what they compare with changes.
  void forget();

  [[nodiscard]] std::vector<Check> checks() const;
  [[nodiscard]] std::vector<Check> history() const { return {history_.begin(), history_.end()}; }

 private:
  struct Entry {
    Check check;
    int better_windows = 0;
  };
  Entry& entry(const std::string& check);

  std::vector<Entry> entries_;
  std::deque<Check> history_;
};

}  // namespace centmon
