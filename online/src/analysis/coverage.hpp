#pragma once

#include <map>
#include <optional>
#include <string>

#include "analysis/findings.hpp"

namespace centmon {

/// Watches whether the events that arrive reach the checks. A pause may bring nothing but
/// pedestals, and a change of run nothing but stragglers, so a fault must last as long as
/// `limits.no_data` says.
class Coverage {
 public:
  void add(const Slice& slice);
  /// A window, or a pool of windows, has been judged.
  void note_judged(const Sums& sums);
  /// Nothing that was judged so far speaks for what comes next.
  void begin_run() { judged_ = false; }

  /// After a restart: the senders that had a part in the run, and should be heard again.
  void await(const std::vector<LedgerEntry>& ledger);
  /// Those that have stayed away, while others of them are back.
  [[nodiscard]] std::vector<SourceFault> missing_senders(const Slice& slice) const;

  /// The check `judged`. It is good only once events of this run were.
  [[nodiscard]] Finding finding(const Slice& slice) const;
  /// Whether the latest events are part of a shortfall, which may outlast its cause.
  [[nodiscard]] bool falls_short() const { return shortfall_ && shortfall_->better_slices == 0; }
  /// The check `cross_check`, if a pair of triggers has long been without events.
  [[nodiscard]] std::optional<Finding> missing_reference(const Slice& slice) const;

 private:
  /// A stretch of the stream, of which too little has reached the checks all along.
  struct Shortfall {
    Time start = 0;
    Time end = 0;
    Counters counters;
    /// Since when each slice by itself has been in order.
    std::optional<Time> better_since;
    int better_slices = 0;
  };
  struct Absence {
    Time since = 0;
    Time until = 0;
    std::uint64_t events = 0;
  };

  void follow_share(const Slice& slice);
  [[nodiscard]] double shortfall_seconds(const Slice& slice) const;

  std::vector<LedgerEntry> awaited_;
  std::optional<Time> others_back_since_;
  std::optional<Shortfall> shortfall_;
  /// Of the last slice with events: the fraction that did not reach the checks.
  double latest_ = 0;
  bool judged_ = false;
  double judged_seconds_ = 0;
  /// The first and the last moment of the selected events that no verdict has covered.
  std::optional<Time> waiting_since_;
  Time waiting_until_ = 0;
  /// By the names of the probe and the reference.
  std::map<std::pair<std::string, std::string>, Absence> pairs_;
};

}  // namespace centmon
