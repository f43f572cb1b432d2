#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "centmon/core/classifier.hpp"
#include "centmon/online/monitor_config.hpp"
#include "centmon/online/sums.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// A calibration with the settings that go with it. A reload replaces both at once.
struct Setup {
  Classifier classifier;
  MonitorConfig config;
  Binning binning;

  /// Throws `InputError` if the settings are out of range.
  static std::shared_ptr<const Setup> make(Classifier classifier, MonitorConfig config);

  [[nodiscard]] const Calibration& calibration() const { return classifier.calibration(); }
  [[nodiscard]] Sums empty_sums(Time now) const;
};

/// A sender of events, as `Source` in `monitoring.proto`.
struct Source {
  std::string name;
  std::uint32_t input = 0;
  std::uint64_t batches_received = 0;
  std::uint64_t batches_lost = 0;
  Time last_time = 0;
  std::uint32_t run = 0;
  std::uint32_t other_run = 0;
};

/// Something that is wrong with one sender, while the stream as a whole goes on.
struct SourceFault {
  enum class Kind : std::uint8_t {
    never_heard,   ///< An input that has brought no event. `name` is its endpoint.
    silent,        ///< It has stopped sending events.
    other_run,     ///< It keeps sending the run number `run`.
    not_selected,  ///< Its events have stopped being selected.
    duplicates,    ///< Its batches keep coming twice.
    shared_name,   ///< Its sequence numbers are those of several senders.
  };

  Kind kind = Kind::silent;
  std::string name;
  std::uint32_t input = 0;
  Time since = 0;
  std::uint32_t run = 0;
};

/// What an `Accumulator` hands to an `Analyser`: the sums since the slice before.
struct Slice {
  /// What ends with this slice. Each includes those before it, except that a window may end
  /// inside a spill, and a spill inside a window.
  enum class End : std::uint8_t {
    nothing,   ///< No snapshot is due.
    interval,  ///< A snapshot is due, but the window stays open.
    window,
    segment,  ///< A reload.
    run,
    reset,  ///< The run starts again from nothing.
  };

  std::shared_ptr<const Setup> setup;
  Sums sums;
  End end = End::nothing;
  std::uint32_t run = 0;
  std::optional<std::uint32_t> spill;
  bool ends_spill = false;
  /// The run is known to lack a part of its events.
  bool incomplete = false;

  Gains gains;
  std::vector<Source> sources;
  /// When the last event came, or the monitor started.
  Time last_event = 0;
  /// How long the stream has lately been pausing between spills.
  double usual_pause = 0;

  /// When the last selected event came, if one has.
  std::optional<Time> last_selected;
  /// Events that are in no count yet, because it is still open which run the stream is in.
  std::uint64_t events_pending = 0;
  std::vector<SourceFault> source_faults;
  /// With `End::run`: that run was a stray, and this earlier one goes on.
  std::optional<std::uint32_t> resumes_run;
  /// The spill that began last was a stray, and the one before it has gone on all the while.
  bool resumes_spill = false;
  /// With `End::reset`, in a merger of which only one daemon was reset: what the others have
  /// counted, in the run and in its present segment.
  std::optional<std::pair<Counters, Sums>> kept;

  /// Adds the next slice to this one, if they are of one segment and one spill. A window that would
  /// have ended between them ends with the later.
  bool absorb(const Slice& next);
};

}  // namespace centmon
