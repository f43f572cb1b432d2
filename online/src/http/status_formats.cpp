// The small documents: the daemon's health, the classes' borders, and the archive's runs.

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>
#include <set>

#include "archive/layout.hpp"
#include "centmon/core/class_borders.hpp"
#include "centmon/core/text.hpp"
#include "centmon/online/archive.hpp"
#include "centmon/online/wire.hpp"
#include "http/formats.hpp"

namespace centmon {
namespace {

using Json = nlohmann::ordered_json;
namespace fs = std::filesystem;

const char* name_of(Level level) {
  constexpr std::array names{"no_data", "good", "warning", "bad"};
  return names.at(static_cast<std::size_t>(level));
}

/// The run whose number stands between `before` and `after`, written the one usual way.
std::optional<std::uint32_t> run_in(const std::string& text, const std::string& before,
                                    const std::string& after) {
  if (!text.starts_with(before)) return std::nullopt;
  std::uint32_t run = 0;
  std::from_chars(text.data() + before.size(), text.data() + text.size(), run);
  return text == before + std::to_string(run) + after ? std::optional(run) : std::nullopt;
}

}  // namespace

bool is_stale(const Snapshot& snapshot, Time now) {
  return now - snapshot.time > 2 * snapshot.setup->config.window_seconds + 5;
}

std::string health_json(const Snapshot& snapshot, Time now) {
  Level worst = snapshot.level("no_data");
  Json alarms = Json::array();
  for (const Check& check : snapshot.checks) {
    if (check.level < Level::warning) continue;
    worst = std::max(worst, check.level);
    alarms.push_back({{"check", check.check},
                      {"level", name_of(check.level)},
                      {"message", valid_utf8(check.message)}});
  }
  return Json{{"state", is_stale(snapshot, now) ? "stale" : name_of(worst)},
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

std::string archived_runs_json(const std::string& archive) {
  std::set<std::uint32_t, std::greater<>> runs;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(archive, ignored)) {
    if (const auto run = run_in(entry.path().filename(), "run-", "")) runs.insert(*run);
  }
  return Json{{"runs", runs}}.dump();
}

std::optional<std::string> archived_run_json(const std::string& archive, const std::string& path) {
  const std::optional<std::uint32_t> run = run_in(path, "/runs/", "/snapshot.json");
  if (!run || archive.empty()) return std::nullopt;
  std::string best;
  std::pair<bool, std::uint64_t> highest;
  std::error_code ignored;
  for (const fs::directory_entry& entry :
       fs::directory_iterator(run_folder(archive, *run), ignored)) {
    if (!is_summary(entry.path())) continue;
    std::string payload = load_snapshot(entry.path());
    const RunState state = parse_run_state(payload);
    const std::pair rank(!state.discarded, state.sums.events());
    if (!best.empty() && rank <= highest) continue;
    best = std::move(payload);
    highest = rank;
  }
  return best.empty() ? std::nullopt : std::optional(snapshot_json(best, JsonDetail::full));
}

}  // namespace centmon
