#pragma once

#include <memory>
#include <optional>
#include <string>

#include "centmon/online/snapshot.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// The slow half of the monitor: it adds slices up into windows, spills and runs, fits them, and
/// runs the checks. One thread at a time may use it, and need not be the `Accumulator`'s.
class Analyser {
 public:
  explicit Analyser(std::shared_ptr<const Setup> setup);
  Analyser(Analyser&&) noexcept;
  Analyser& operator=(Analyser&&) noexcept;
  ~Analyser();

  /// Takes the next slice, and returns a snapshot if one is due.
  std::optional<Snapshot> add(const Slice& slice);

  /// The gains that the classes should follow, if the settings ask for that and a fit gave them.
  [[nodiscard]] std::optional<Gains> gains_to_follow() const;

  /// Offers what an earlier process had counted. If the first events are of the same run, that run
  /// goes on from there, marked as incomplete.
  void resume(RunState earlier);

  /// Shows a check of the caller's own, such as of its disk, among the others.
  void set_check(const std::string& check, Level level, const std::string& message, Time now);

  /// Silences a check's alarms until `mute.until`; they stay visible. It replaces an earlier mute.
  /// Throws `InputError` if there is no check of that name.
  void mute(Mute mute, Time now);
  /// Ends that check's mute, or all for an empty name. Throws `InputError` if there is none.
  void unmute(const std::string& check, Time now);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace centmon
