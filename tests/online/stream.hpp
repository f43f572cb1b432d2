#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "centmon/online/monitor.hpp"
#include "support/sample.hpp"

namespace centmon::test {

/// The state of the detector and the trigger.
struct Conditions {
  int barrel_threshold = 4;
  double gain_n = 1;
  double gain_e = 1;
  std::uint32_t run = 1;
  /// If not 0, bit 7 is the trigger, and bit 5 takes one in so many of all collisions.
  unsigned reference_prescale = 0;
};

struct Events {
  std::vector<float> n_hits;
  std::vector<float> e_sp;
  std::vector<std::uint32_t> fired;
  std::vector<std::uint32_t> accepted;
  std::uint32_t run = 1;

  [[nodiscard]] EventColumns columns() const {
    return {.size = n_hits.size(),
            .n_hits = n_hits.data(),
            .e_sp = e_sp.data(),
            .trigger_fired = fired.empty() ? nullptr : fired.data(),
            .trigger_accepted = fired.empty() ? nullptr : accepted.data(),
            .run = run};
  }
};

/// Draws from the sample's collisions until the trigger has taken `count`.
inline Events record(std::mt19937_64& random, std::size_t count, Conditions conditions = {}) {
  Events events{.run = conditions.run};
  const TrueEvent* const pool = true_events().data();
  const std::size_t size = true_events().size();
  for (std::size_t taken = 0; taken < count;) {
    const std::uint64_t bits = random();
    const TrueEvent& event = pool[(bits >> 32U) % size];
    const bool triggered = event.triggered(conditions.barrel_threshold);
    const bool reference =
        conditions.reference_prescale > 0 && random() % conditions.reference_prescale == 0;
    if (!triggered && !reference) continue;
    taken += triggered ? 1 : 0;
    // Scaled hits are rounded at random to their step of 0.25.
    const double dither = static_cast<double>(bits & 0xFFFFFFU) * 0x1p-24;
    events.n_hits.push_back(
        static_cast<float>(std::floor(4 * event.n_hits * conditions.gain_n + dither) / 4));
    events.e_sp.push_back(static_cast<float>(event.e_sp * conditions.gain_e));
    if (conditions.reference_prescale == 0) continue;
    events.fired.push_back((triggered ? 1U << 7U : 0) | 1U << 5U);
    events.accepted.push_back((triggered ? 1U << 7U : 0) | (reference ? 1U << 5U : 0));
  }
  return events;
}

/// A monitor that is fed the sample one window at a time, a second apart.
struct Shift {
  std::mt19937_64 random{1};
  Time now = 1000;
  Monitor monitor;

  explicit Shift(MonitorConfig config = {})
      : monitor(sample_classifier(), std::move(config), now) {}

  Snapshot close() {
    monitor.close_window(now += 1);
    return monitor.poll(now).back();
  }

  Snapshot window(Conditions conditions = {}, std::size_t count = 10'000) {
    monitor.add(record(random, count, conditions).columns(), now);
    return close();
  }
};

inline std::vector<std::string> alarms(const Snapshot& snapshot) {
  std::vector<std::string> names;
  for (const Check& check : snapshot.checks) {
    if (check.level >= Level::warning) names.push_back(check.check);
  }
  return names;
}

inline std::string message(const Snapshot& snapshot, const std::string& check) {
  return std::ranges::find(snapshot.checks, check, &Check::check)->message;
}

/// The share of the sample's collisions that the trigger takes.
inline double true_epsilon(int barrel_threshold) {
  double taken = 0;
  for (const TrueEvent& event : true_events()) taken += event.triggered(barrel_threshold) ? 1 : 0;
  return taken / static_cast<double>(true_events().size());
}

}  // namespace centmon::test
