#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "centmon/online/slice.hpp"
#include "monitor/rhythm.hpp"
#include "monitor/sequence_book.hpp"

namespace centmon {

/// A moment on the wall's clock, and on the stream's, which stands still in the pauses.
struct Moment {
  Time time = 0;
  double active = 0;
};

/// Something that keeps happening.
struct Streak {
  Moment first;
  Moment last;
  double longest_gap = 0;
  std::uint64_t count = 0;

  void note(Moment now);
  /// Whether it has happened so often, for so long, and has not stopped.
  [[nodiscard]] bool lasts(std::uint64_t times, double seconds, Moment now) const;
};

/// All that is known of one source.
struct Sender {
  Source source;
  /// Unlike its place in the book, never given to another.
  std::uint64_t id = 0;
  /// Where its entry was last found in a ledger.
  std::size_t ledger_place = 0;
  Rhythm rhythm;
  /// Its last selected event, and the run that had it, as `SourceBook` counts them.
  std::optional<Moment> last_selected;
  std::uint64_t run_index = 0;
  Time first_event = 0;

  /// Its batches with another number than the stream's run, and whether any were late in the end.
  Streak foreign;
  std::uint64_t foreign_run_index = 0;
  bool was_late = false;
  Streak duplicates;
  Streak interleavings;
  SequenceBook sequences;
};

/// Keeps track of the senders, and finds those that the stream is going on without.
class SourceBook {
 public:
  /// Of a longer name, only this many bytes count.
  static constexpr std::size_t longest_name = 200;

  /// Past `most_sources`, the one that has been silent for longest is forgotten. Valid until the
  /// next call.
  Sender& sender_of(const EventColumns& batch, Time now);

  /// Counts a batch's sequence number.
  void follow(Sender& sender, const EventColumns& batch, Time now, Counters& counters);
  /// Adds the batches that are missing since the last call.
  void settle_losses(Counters& counters);

  void note_duplicate(Sender& sender, Time now) { sender.duplicates.note(moment(now)); }
  /// A batch with events, some of which may be `selected`.
  void note_events(Sender& sender, const EventColumns& batch, bool selected, Time now);
  /// Such a batch, with another number than the stream's run.
  void note_foreign(Sender& sender, std::uint32_t run, Time now);
  /// These events have been counted as late.
  void note_late(const Counters& counters);

  void expect_input(std::uint32_t input, std::string name, Time now);
  /// A sender is missed for the rest of its last run, and for the next.
  void begin_run(std::uint32_t run, std::uint32_t previous);
  /// Expects only those that send again.
  void reset();

  [[nodiscard]] std::vector<Source> sources() const;
  [[nodiscard]] std::vector<SourceFault> faults(const CheckLimits& limits, Time now) const;
  /// Of the selected events of all senders.
  [[nodiscard]] const Rhythm& stream() const { return stream_; }

 private:
  struct Input {
    std::string name;
    Time since = 0;
  };

  [[nodiscard]] Moment moment(Time now) const { return {now, stream_.active_seconds()}; }
  [[nodiscard]] std::optional<SourceFault> absence(const Sender& sender, const CheckLimits& limits,
                                                   Time now) const;

  std::vector<std::unique_ptr<Sender>> senders_;
  std::size_t last_ = 0;
  std::uint64_t next_id_ = 1;
  std::uint64_t lost_by_forgotten_ = 0;
  std::map<std::uint32_t, Input> unheard_;
  Rhythm stream_;
  std::optional<Time> first_selected_;
  std::uint64_t run_index_ = 0;
  std::uint32_t previous_run_ = 0;
};

}  // namespace centmon
