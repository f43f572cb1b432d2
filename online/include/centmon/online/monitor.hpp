#pragma once

#include <vector>

#include "centmon/online/accumulator.hpp"
#include "centmon/online/analyser.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Events in, snapshots out: no sockets, no threads, and the caller gives the time.
///
///     Monitor monitor{classifier, {}, now};
///     monitor.add({.size = n, .n_hits = hits, .e_sp = energy}, now);
///     for (const Snapshot& snapshot : monitor.poll(now)) show(snapshot);
///
/// `poll` does the fits. To keep them off the thread that takes events, use an `Accumulator` there
/// and an `Analyser` elsewhere, as the daemon does.
class Monitor {
 public:
  /// Throws `InputError` if the settings are out of range.
  Monitor(Classifier classifier, MonitorConfig config, Time now);

  /// Counts a batch, and fills `results` and `extended` unless they are null. False if the batch
  /// lacks an observable that the calibration needs; it is then counted as malformed.
  bool add(const EventColumns& batch, Time now, Result* results = nullptr,
           Extended* extended = nullptr) {
    return accumulator_.add(batch, now, results, extended);
  }
  /// Counts a message that held no usable batch.
  void add_malformed(Malformation cause, Time now) { accumulator_.add_malformed(cause, now); }

  /// The snapshots that have become due, oldest first. Call it at least once a window.
  std::vector<Snapshot> poll(Time now);

  /// Ends the window early. This and the next three make a snapshot due.
  void close_window(Time now) { accumulator_.cut(Slice::End::window, now); }
  /// Ends the run, without waiting for another run's number.
  void end_run(Time now) { accumulator_.cut(Slice::End::run, now); }
  /// Discards what the run has counted so far.
  void reset(Time now) { accumulator_.cut(Slice::End::reset, now); }
  /// Before the process stops: nothing stays pending, and the run is left open for `resume`.
  void end_segment(Time now) { accumulator_.cut(Slice::End::segment, now); }
  /// Starts a new segment of the run: the histograms start again, and the counters go on.
  void reload(Classifier classifier, MonitorConfig config, Time now);

  /// Offers what an earlier process had counted. If the first events are of the same run, that run
  /// goes on from there, marked as incomplete.
  void resume(const RunState& earlier) { analyser_.resume(earlier); }

  /// Silences a check's alarms until `mute.until`; they stay visible. Throws `InputError` if there
  /// is no check of that name.
  void mute(const Mute& mute, Time now) { analyser_.mute(mute, now); }
  /// Ends that check's mute, or all for an empty name. Throws `InputError` if there is none.
  void unmute(const std::string& check, Time now) { analyser_.unmute(check, now); }

  /// The gains that the last batch was classified with.
  [[nodiscard]] Gains gains() const { return accumulator_.gains(); }

 private:
  Monitor(const std::shared_ptr<const Setup>& setup, Time now);

  Accumulator accumulator_;
  Analyser analyser_;
};

}  // namespace centmon
