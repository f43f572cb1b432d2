#pragma once

#include <deque>
#include <string>
#include <vector>

#include "analysis/findings.hpp"

namespace centmon {

/// The checks' levels and mutes. An alarm is raised by one window, and cleared only by several in a
/// row that are well inside the limit, so that a value near a limit does not flap.
class CheckBoard {
 public:
  /// The run whose events the next findings are of.
  void set_run(std::uint32_t run) { run_ = run; }

  void judge(const Finding& finding, int clear_after, Time now);
  /// Takes the finding's level at once, with no hysteresis, and also if that is `no_data`.
  void show(const Finding& finding, Time now);
  void set(const std::string& check, Level level, const std::string& message, Time now);
  /// Forgets a check's level, as when what it compares with changes.
  void forget(std::string_view check, Time now);
  /// Takes over an earlier process's history, and those of its alarms that `carried` accepts.
  void restore(const RunState& earlier, bool (*carried)(std::string_view check));

  /// See `Analyser::mute` and `Analyser::unmute`.
  void mute(Mute mute, Time now);
  void unmute(const std::string& check, Time now);
  void expire_mutes(Time now);

  [[nodiscard]] std::vector<Check> checks() const;
  [[nodiscard]] std::vector<Check> history() const { return {history_.begin(), history_.end()}; }
  [[nodiscard]] const std::vector<Mute>& mutes() const { return mutes_; }

 private:
  struct Entry {
    Check check;
    int better_windows = 0;
  };
  Entry& entry(const std::string& check);
  [[nodiscard]] Check with_mute(Check check) const;
  void record(const Check& check);
  void record_change_of_mute(const std::string& check, const std::string& what, Time now);

  std::vector<Entry> entries_;
  std::deque<Check> history_;
  std::vector<Mute> mutes_;
  std::uint32_t run_ = 0;
};

}  // namespace centmon
