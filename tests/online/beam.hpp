#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <string>

#include "online/stream.hpp"

namespace centmon::test {

/// A monitor that named senders feed ten times a second, and all the snapshots that it has made.
struct Beam {
  Shift shift;
  std::vector<Snapshot> snapshots;
  std::map<std::string, std::uint64_t> sequences;

  explicit Beam(MonitorConfig config = {.window_seconds = 1}) : shift(std::move(config)) {}

  void send(const std::string& source, const Events& events, EventColumns header = {}) {
    EventColumns columns = events.columns();
    columns.source = source;
    columns.spill = header.spill;
    columns.sequence = header.sequence != 0 ? header.sequence : ++sequences[source];
    shift.monitor.add(columns, shift.now);
  }

  void send(const std::string& source, std::uint32_t run, std::size_t count,
            EventColumns header = {}) {
    send(source, record(shift.random, count, {.run = run}), header);
  }

  /// Sends events that all have this mask.
  void send_mask(const std::string& source, std::uint32_t mask, std::size_t count) {
    Events events = record(shift.random, count);
    events.fired = events.accepted = std::vector<std::uint32_t>(count, mask);
    send(source, events);
  }

  /// Calls `tick` with 0, 1, 2 and so on, for that long.
  void during(double seconds, const std::function<void(int)>& tick = [](int) {}) {
    for (int i = 0; i < std::lround(10 * seconds); ++i) {
      tick(i);
      for (Snapshot& s : shift.monitor.poll(shift.now += 0.1)) snapshots.push_back(std::move(s));
    }
  }

  const Snapshot& close() {
    shift.monitor.close_window(shift.now);
    for (Snapshot& s : shift.monitor.poll(shift.now)) snapshots.push_back(std::move(s));
    return snapshots.back();
  }

  /// Each ended run's number and events.
  using Runs = std::vector<std::pair<std::uint32_t, std::uint64_t>>;
  [[nodiscard]] Runs ended() const {
    Runs runs;
    for (const Snapshot& s : snapshots) {
      if (s.run_ended) runs.emplace_back(s.run, s.counters.events_received());
    }
    return runs;
  }

  [[nodiscard]] bool had_alarm() const {
    return std::ranges::any_of(snapshots, [](const Snapshot& s) { return !alarms(s).empty(); });
  }
};

}  // namespace centmon::test
