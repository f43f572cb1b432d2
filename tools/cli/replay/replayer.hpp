#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "centmon/online/batch_sender.hpp"
#include "cli/replay/event_feed.hpp"

namespace centmon::cli {

/// Something that goes wrong with the detector for a while.
struct Fault {
  enum class Kind : std::uint8_t {
    gain_n,
    gain_e,
    threshold,  ///< The trigger takes only half of the events with `value` hits, and fewer below.
    dead_n,     ///< The share `value` of the events has no hits.
    dead_e,
    clip_n,  ///< The hits saturate at `value`.
    clip_e,
    out_of_step,  ///< The hits are those of the recorded event `value` places earlier.
    pileup,       ///< The share `value` of the events is the sum of two recorded ones.
  };

  Kind kind = Kind::gain_n;
  double value = 1;
  double from = 0;
  double to = INFINITY;
  bool in_events = false;  ///< Whether `from` and `to` count sent events, not seconds.

  /// "gain_e=0.9@10", "threshold=45@10-20" or "gain_n=0.9@50000ev".
  static Fault parse(const std::string& text);

  [[nodiscard]] bool needs_energy() const {
    return kind == Kind::gain_e || kind == Kind::dead_e || kind == Kind::clip_e;
  }
};

struct ReplayPlan {
  /// With `reference_prescale`: the bits of the table's trigger and of the reference.
  static constexpr int physics_bit = 0;
  static constexpr int reference_bit = 1;

  double rate = 0;  ///< Events per second while the beam is on; 0 for as many as are taken.
  std::optional<std::uint64_t> batch;
  std::optional<std::uint64_t> events;
  std::optional<double> seconds;
  double spill_seconds = 0;  ///< 0 for a steady beam.
  double pause_seconds = 0;
  std::optional<std::uint32_t> run;
  std::string source = "replay";
  std::vector<Fault> faults;
  double story_seconds = INFINITY;  ///< The faults repeat after this.
  /// If not 0, one in so many collisions is also taken by a trigger that fires on all.
  std::uint64_t reference_prescale = 0;
  bool all_events = false;
  std::uint64_t seed = 1;
};

/// Waits up to that many seconds, and says whether to stop.
using StopWait = std::function<bool(double seconds)>;

/// Publishes the feed as a DAQ would, and returns the number of events sent.
std::uint64_t replay(EventFeed& feed, BatchSender& sender, const ReplayPlan& plan,
                     const StopWait& stopped, const Progress& progress);

}  // namespace centmon::cli
