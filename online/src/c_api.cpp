#include "centmon/online/c_api.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "centmon/core/c_bridge.hpp"
#include "centmon/online/daemon_config.hpp"
#include "centmon/online/monitor.hpp"
#include "centmon/online/wire.hpp"

struct centmon_monitor {  // NOLINT(readability-identifier-naming): the name is C's.
  centmon::Monitor monitor;
  std::deque<centmon::Snapshot> due;
  /// What the caller's snapshot points to.
  centmon::Counts class_counts;
  std::string protobuf;
  std::string json;
  std::vector<centmon::NamedColumn> extra;
};

namespace {

using namespace centmon;

centmon_estimate to_c(const std::optional<Estimate>& estimate) {
  return estimate ? centmon_estimate{estimate->value, estimate->error} : centmon_estimate{NAN, NAN};
}

centmon_snapshot hand_out(const Snapshot& s, centmon_monitor& owner) {
  owner.class_counts = s.class_counts;
  owner.protobuf = serialize_snapshot(s);
  owner.json = snapshot_json(owner.protobuf, JsonDetail::summary);
  return {.run = s.run,
          .events_received = s.counters.events_received(),
          .events_classified = s.counters.events_classified,
          .class_counts = owner.class_counts.data(),
          .class_count = owner.class_counts.size(),
          .epsilon = to_c(s.window.refit.epsilon),
          .alpha_n = to_c(s.window.refit.alpha_n),
          .alpha_e = to_c(s.window.refit.alpha_e),
          .alarms = static_cast<std::size_t>(std::ranges::count_if(
              s.checks, [](const Check& c) { return c.level >= Level::warning; })),
          .json = owner.json.c_str(),
          .protobuf = owner.protobuf.data(),
          .protobuf_size = owner.protobuf.size()};
}

}  // namespace

centmon_monitor* centmon_monitor_new(const centmon_classifier* classifier, const char* settings,
                                     double now) {
  centmon_monitor* made = nullptr;
  guarded([&] {
    const MonitorConfig config =
        parse_daemon_config(settings != nullptr ? settings : "", "settings").monitor;
    made =
        new centmon_monitor{Monitor(not_null(classifier, "classifier")->classifier, config, now)};
  });
  return made;
}

void centmon_monitor_free(centmon_monitor* monitor) { delete monitor; }

int centmon_monitor_add(centmon_monitor* monitor, const centmon_events* events, double now,
                        centmon_result* results) {
  return centmon_monitor_add_columns(monitor, events, nullptr, 0, now, results, nullptr);
}

int centmon_monitor_add_columns(centmon_monitor* monitor, const centmon_events* events,
                                const centmon_column* extra, size_t extra_count, double now,
                                centmon_result* results, centmon_extended* extended) {
  return guarded([&] {
    const centmon_events& in = *not_null(events, "events");
    std::vector<NamedColumn>& further = not_null(monitor, "monitor")->extra;
    further.clear();
    for (std::size_t c = 0; c < extra_count; ++c)
      further.push_back(
          {not_null(not_null(extra, "extra")[c].name, "a column's name"), extra[c].values});
    const EventColumns columns{.size = in.count,
                               .n_hits = in.n_hits,
                               .e_sp = in.e_sp,
                               .trigger_fired = in.trigger_fired,
                               .trigger_accepted = in.trigger_accepted,
                               .run = in.run,
                               .spill = in.has_spill != 0 ? std::optional(in.spill) : std::nullopt,
                               .extra = further.data(),
                               .extra_count = further.size()};
    if (!monitor->monitor.add(columns, now, as_results(results),
                              reinterpret_cast<Extended*>(extended))) {
      throw InputError("n_hits or e_sp is NULL, and the calibration needs it");
    }
  });
}

int centmon_monitor_poll(centmon_monitor* monitor, double now, centmon_snapshot* snapshot) {
  int found = 0;
  const int failure = guarded([&] {
    not_null(snapshot, "snapshot");
    for (Snapshot& next : not_null(monitor, "monitor")->monitor.poll(now))
      monitor->due.push_back(std::move(next));
    if (monitor->due.empty()) return;
    *snapshot = hand_out(monitor->due.front(), *monitor);
    monitor->due.pop_front();
    found = 1;
  });
  return failure != 0 ? failure : found;
}

int centmon_monitor_end_run(centmon_monitor* monitor, double now) {
  return guarded([&] { not_null(monitor, "monitor")->monitor.end_run(now); });
}
