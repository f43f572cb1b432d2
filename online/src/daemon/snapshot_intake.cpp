#include <fmt/format.h>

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

  int take(std::uint32_t input, Socket& socket, int most, Time now) override {
    int taken = 0;
    Watched& daemon = daemons_[input];
    for (Frames frames; taken < most && frames.receive(socket); ++taken) {
      try {
        const RunState state = parse_run_state(frames.payload());
        daemon.heard = now;
        daemon.window_seconds = state.window_seconds;
        counter_.add(state, now);
        daemon.refusal.clear();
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
    for (const Watched& daemon : daemons_) {
      if (!daemon.refusal.empty()) {
        missing += fmt::format("{} is refused: {}. ", daemon.endpoint, daemon.refusal);
      } else if (now - daemon.heard > 3 * daemon.window_seconds + 1) {
        missing += fmt::format("{} is silent. ", daemon.endpoint);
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
