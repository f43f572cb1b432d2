#pragma once

#include <memory>
#include <optional>
#include <string>

#include "centmon/online/event_batch.hpp"
#include "centmon/online/slice.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// The fast half of the monitor: it classifies events and counts them. It allocates only when a
/// slice ends, or a new source or run number appears. One thread at a time may use it.
class Accumulator {
 public:
  Accumulator(std::shared_ptr<const Setup> setup, Time now);
  Accumulator(Accumulator&&) noexcept;
  Accumulator& operator=(Accumulator&&) noexcept;
  ~Accumulator();

  /// Counts a batch. `results` and `extended` get an entry for each event, unless they are null.
  /// A batch that lacks a column which the calibration needs is counted as malformed. If that is an
  /// observable, this returns false; otherwise its events have `Status::missing_column`.
  bool add(const EventColumns& batch, Time now, Result* results = nullptr,
           Extended* extended = nullptr);

  /// Counts a message that held no usable batch. If its source and sequence number could be read,
  /// `header` has them, so that it is not also counted as lost, and the number of its events.
  void add_malformed(Malformation cause, Time now, const EventColumns* header = nullptr);

  /// Has it reported if this input brings no events while others do. `name` is for the message.
  void expect_input(std::uint32_t input, std::string name, Time now);

  /// Ends the window if its time is over. `add` does so too.
  void advance(Time now);
  /// When `advance` next has something to do.
  [[nodiscard]] Time deadline() const;

  /// Ends the present slice, and with it what `end` says.
  void cut(Slice::End end, Time now);
  /// Ends the segment, and goes on with another calibration or other settings.
  void reload(std::shared_ptr<const Setup> setup, Time now);
  /// Classifies with these gains from the next window on.
  void follow(Gains gains);

  /// The oldest finished slice that was not taken yet.
  std::optional<Slice> take();
  [[nodiscard]] bool has_slice() const;

  /// The constants that made the last batch's results.
  [[nodiscard]] const Setup& setup() const;
  [[nodiscard]] Gains gains() const;
  /// The last batch as the classifier saw it: one with the run 0 has the present run.
  [[nodiscard]] const RawEvents& events() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace centmon
