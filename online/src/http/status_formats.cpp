// The small documents: the daemon's health, and the classes' borders.

#include <nlohmann/json.hpp>

#include "centmon/core/class_borders.hpp"
#include "centmon/core/text.hpp"
#include "http/formats.hpp"
#include "wire/names.hpp"

namespace centmon {
namespace {

using Json = nlohmann::ordered_json;

}  // namespace

bool is_stale(const Snapshot& snapshot, Time now) {
  return now - snapshot.time > 2 * snapshot.setup->config.window_seconds + 5;
}

std::string health_json(const Snapshot& snapshot, Time now) {
  Json alarms = Json::array();
  for (const Check& check : snapshot.checks) {
    if (check.level < Level::warning) continue;
    alarms.push_back({{"check", check.check},
                      {"level", name_of(check.level)},
                      {"message", valid_utf8(check.message)}});
    if (check.mute)
      alarms.back()["muted"] = {{"until", check.mute->until},
                                {"note", valid_utf8(check.mute->note)}};
  }
  return Json{{"state", is_stale(snapshot, now) ? "stale" : name_of(snapshot.health())},
              {"paused", snapshot.paused},
              {"run", snapshot.run},
              {"alarms", alarms},
              {"time", now},
              {"snapshot_age_seconds", now - snapshot.time},
              {"instance", snapshot.origin.instance},
              {"sequence", snapshot.origin.sequence}}
      .dump();
}

std::string borders_json(const Setup& setup) {
  const ClassBorders borders = ClassBorders::of(setup.classifier);
  return Json{{"calibration_id", setup.calibration().id},
              {"segments", borders.segments},
              {"centres", borders.centres}}
      .dump();
}

}  // namespace centmon
