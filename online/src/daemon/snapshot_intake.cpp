#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "centmon/online/merger.hpp"
#include "daemon/intake.hpp"

namespace centmon {
namespace {

class SnapshotIntake : public SlicingIntake<Merger> {
 public:
  SnapshotIntake(std::shared_ptr<const Setup> setup, const DaemonConfig& config, Reporter& reporter)
      : SlicingIntake(std::move(setup), reporter) {
    for (const InputConfig& input : config.inputs)
      daemons_.push_back({.endpoint = input.endpoint, .heard = steady_unix_time()});
  }

  int take(std::uint32_t input, Inlet& inlet, int most, Time now) override {
    int taken = 0;
    Watched& daemon = daemons_[input];
    for (Frames frames; taken < most && inlet.receive(frames); ++taken) {
      try {
        const RunState state = parse_run_state(frames.payload());
        daemon.heard = now;
        daemon.window_seconds = state.window_seconds;
        counter_.add(state, now);
        daemon.refusal.clear();
        daemon.note_alarms(state.checks);
      } catch (const InputError& error) {
        counter_.add_malformed();
        daemon.refusal = error.what();
      }
    }
    return taken;
  }

  void count_oversized(Time /*now*/) override { counter_.add_malformed(); }

  void advance(Time now) override {
    std::string missing;
    const bool has_beam = !std::ranges::all_of(daemons_, &Watched::without_events);
    for (const Watched& daemon : daemons_) {
      if (!daemon.refusal.empty()) {
        missing += fmt::format("{} is refused: {}. ", daemon.endpoint, daemon.refusal);
      } else if (now - daemon.heard > 3 * daemon.window_seconds + 1) {
        missing += fmt::format("{} is silent. ", daemon.endpoint);
      } else if (!daemon.alarm.empty()) {
        missing += fmt::format("{} has the alarm {}. ", daemon.endpoint, daemon.alarm);
      } else if (daemon.without_events && has_beam) {
        missing += fmt::format("{} gets no events. ", daemon.endpoint);
      }
    }
    if (missing != missing_) {
      missing_ = missing;
      reporter_->set_check("daemons", missing.empty() ? Level::good : Level::warning,
                           missing.empty()
                               ? "All daemons are reporting."
                               : missing + "The sums lack those events; look at that daemon.");
    }
    SlicingIntake::advance(now);
  }

 private:
  struct Watched {
    std::string endpoint;
    Time heard;
    double window_seconds = MonitorConfig{}.window_seconds;
    std::string refusal;
    /// What its own checks say of its part of the stream, which the sums cannot show.
    bool without_events = false;
    std::string alarm;

    void note_alarms(const std::vector<Check>& checks) {
      without_events = false;
      alarm.clear();
      for (const Check& check : checks) {
        if (check.level < Level::warning || check.mute) continue;
        without_events = without_events || check.check == "no_data";
        if (check.check == "sources" || check.check == "judged") alarm = check.check;
      }
    }
  };

  std::vector<Watched> daemons_;
  std::optional<std::string> missing_;
};

}  // namespace

std::unique_ptr<Intake> snapshot_intake(std::shared_ptr<const Setup> setup,
                                        const DaemonConfig& config, Reporter& reporter) {
  return std::make_unique<SnapshotIntake>(std::move(setup), config, reporter);
}

}  // namespace centmon
