#pragma once

#include <memory>
#include <optional>

#include "centmon/online/snapshot.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Turns several daemons' snapshots into one stream of slices for an `Analyser`.
///
/// It takes the difference between each daemon's successive run totals. So a snapshot that is lost,
/// or comes twice, changes nothing, and neither does a daemon's restart.
class Merger {
 public:
  Merger(std::shared_ptr<const Setup> setup, Time now);
  Merger(Merger&&) noexcept;
  Merger& operator=(Merger&&) noexcept;
  ~Merger();

  /// Throws `InputError`, and changes nothing, if the sums are of another calibration or do not
  /// continue the daemon's earlier ones.
  void add(const RunState& state, Time now);
  /// Counts a message that `add` could not take.
  void add_malformed();

  /// These are as in `Accumulator`.
  void advance(Time now);
  [[nodiscard]] Time deadline() const;
  void cut(Slice::End end, Time now);
  void reload(std::shared_ptr<const Setup> setup, Time now);
  std::optional<Slice> take();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace centmon
