#pragma once

#include <memory>

#include "daemon/outlet.hpp"
#include "daemon/reporter.hpp"
#include "transport/inlet.hpp"

namespace centmon {

/// What a daemon does with its inputs' messages: count events, or merge snapshots. Finished slices
/// go to the reporter. All of it runs on the event thread.
class Intake {
 public:
  Intake() = default;
  Intake(const Intake&) = delete;
  Intake& operator=(const Intake&) = delete;
  virtual ~Intake() = default;

  /// Takes about `most` of the messages that are waiting on an input. Returns how many it took.
  virtual int take(std::uint32_t input, Inlet& inlet, int most, Time now) = 0;
  virtual void count_oversized(Time now) = 0;

  /// These are as in `Accumulator`.
  virtual void advance(Time now) = 0;
  [[nodiscard]] virtual Time deadline() const = 0;
  virtual void cut(Slice::End end, Time now) = 0;
  virtual void reload(std::shared_ptr<const Setup> setup, Time now) = 0;
  virtual void follow(Gains /*gains*/, const Setup& /*setup*/) {}
};

/// The members that are the same for an `Accumulator` and a `Merger`.
template <typename Counter>
class SlicingIntake : public Intake {
 public:
  SlicingIntake(std::shared_ptr<const Setup> setup, Reporter& reporter)
      : counter_(std::move(setup), steady_unix_time()), reporter_(&reporter) {}

  void advance(Time now) override {
    counter_.advance(now);
    hand_over();
  }
  [[nodiscard]] Time deadline() const override { return counter_.deadline(); }
  void cut(Slice::End end, Time now) override {
    counter_.cut(end, now);
    hand_over();
  }
  void reload(std::shared_ptr<const Setup> setup, Time now) override {
    counter_.reload(std::move(setup), now);
    hand_over();
  }

 protected:
  void hand_over() {
    while (std::optional<Slice> slice = counter_.take()) reporter_->add(std::move(*slice));
  }

  Counter counter_;
  Reporter* reporter_;
};

/// `results` may be null.
std::unique_ptr<Intake> event_intake(std::shared_ptr<const Setup> setup, const DaemonConfig& config,
                                     Reporter& reporter, Outlet* results);

std::unique_ptr<Intake> snapshot_intake(std::shared_ptr<const Setup> setup,
                                        const DaemonConfig& config, Reporter& reporter);

}  // namespace centmon
