#include <algorithm>
#include <fstream>
#include <tuple>
#include <utility>

#include "archive/layout.hpp"
#include "archive/summaries.hpp"
#include "centmon/core/stored_file.hpp"
#include "centmon/core/text.hpp"
#include "centmon/online/analyser.hpp"
#include "centmon/online/archive.hpp"
#include "centmon/online/merger.hpp"
#include "wire/snapshot_message.hpp"

namespace centmon {
namespace {

namespace fs = std::filesystem;

constexpr FileFormat snapshot_format{.kind = "centmon snapshot", .version = 1};

Calibration calibration_for(const Summary& summary) {
  const std::string& id = summary.state.sums.calibration_id;
  const std::optional<std::string> kept = kept_calibration(summary.path, id);
  if (!kept) {
    throw InputError(summary.path + ": its calibration " + printable(id) +
                     " is not in the archive; give it as `calibration`");
  }
  Calibration calibration = load_calibration(*kept);
  // An older file's copy is written in today's format, and so has another checksum.
  calibration.id = id;
  return calibration;
}

/// Whether two summaries' histograms hold the same kind of events.
bool alike(const Summary& a, const Summary& b) {
  return a.state.sums.calibration_id == b.state.sums.calibration_id &&
         a.state.sums.selected_trigger == b.state.sums.selected_trigger;
}

/// The last summary's triggers. Their pairs are left out unless all summaries have them.
void take_triggers(const std::vector<Summary>& summaries, MonitorConfig& config) {
  const MonitorConfig& last = summaries.back().state.config;
  config.triggers = last.triggers;
  config.selected_trigger = last.selected_trigger;
  const auto names = [](const TriggerPairNames& p) { return std::tie(p.probe, p.reference); };
  const bool common = std::ranges::all_of(summaries, [&](const Summary& s) {
    return std::ranges::equal(s.state.config.trigger_pairs, last.trigger_pairs, {}, names, names);
  });
  config.trigger_pairs = common ? last.trigger_pairs : std::vector<TriggerPairNames>();
}

/// All summaries' entries of a list, once each and in the order of `key`.
template <typename Entry, typename Key>
std::vector<Entry> united(const std::vector<Summary>& summaries,
                          std::vector<Entry> RunState::* list, Key key) {
  std::vector<Entry> all;
  for (const Summary& summary : summaries)
    all.insert(all.end(), (summary.state.*list).begin(), (summary.state.*list).end());
  std::ranges::stable_sort(all, {}, key);
  all.erase(std::ranges::unique(all, {}, key).begin(), all.end());
  return all;
}

Snapshot sum_of(const std::vector<Summary>& summaries, const Calibration& calibration,
                const MonitorConfig& config) {
  const auto setup = Setup::make(Classifier(calibration), config);
  Merger merger(setup, summaries.front().state.time);
  for (const Summary& summary : summaries)
    naming(summary.path, [&] { merger.add(summary.state, summary.state.time); });
  merger.cut(summaries.back().state.run_ended ? Slice::End::run : Slice::End::window,
             summaries.back().state.time);
  Analyser analyser(setup);
  Snapshot merged;
  while (const std::optional<Slice> slice = merger.take())
    merged = analyser.add(*slice).value_or(merged);
  merged.history = united(summaries, &RunState::history, [](const Check& check) {
    return std::tie(check.since, check.check, check.message);
  });
  return merged;
}

}  // namespace

bool is_snapshot_file(const std::string& path) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return false;
  std::string start(2 + snapshot_format.kind.size(), '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start.ends_with(snapshot_format.kind);
}

std::string load_snapshot(const std::string& path) {
  return unseal(read_file(path), snapshot_format, path).payload;
}

void save_snapshot(std::string payload, const std::string& path) {
  write_file_atomically(path, seal(std::move(payload), snapshot_format));
}

std::vector<std::string> find_summaries(const std::string& path, std::optional<std::uint32_t> run) {
  std::error_code ignored;
  if (!fs::is_directory(path, ignored)) return {path};
  std::vector<std::string> found;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(
           fs::canonical(path), fs::directory_options::skip_permission_denied)) {
    const bool wanted = !run || entry.path().parent_path().filename() == run_folder({}, *run);
    if (wanted && is_summary(entry.path())) found.push_back(entry.path());
  }
  std::ranges::sort(found);
  return found;
}

std::optional<std::string> kept_calibration(const std::string& path, const std::string& id) {
  if (id.find('/') != std::string::npos) return std::nullopt;
  std::error_code ignored;
  fs::path folder = fs::absolute(path) / "";
  for (int up = 0; up < 3; ++up) {
    folder = folder.parent_path();
    if (const fs::path kept = folder / calibration_file_name(id); fs::exists(kept, ignored))
      return kept.string();
  }
  return std::nullopt;
}

RunFiles run_files(const std::string& path, std::optional<std::uint32_t> run) {
  const RunSummaries found = read_summaries({path}, run);
  RunFiles files;
  for (const Summary& summary : found.of_last_run) {
    (alike(summary, found.of_last_run.back()) ? files.of_last_calibration : files.of_earlier_ones)
        .push_back(summary.path);
  }
  for (const Summary& summary : found.of_earlier_runs)
    files.of_earlier_runs.push_back(summary.path);
  return files;
}

std::string export_run(const std::string& path, std::optional<std::uint32_t> run,
                       const ArchiveWarning& warn) {
  const RunSummaries found = read_summaries({path}, run);
  found.warn(warn);
  const Summary& last = found.of_last_run.back();
  std::vector<Summary> summaries;
  for (const Summary& summary : found.of_last_run) {
    if (alike(summary, last)) {
      summaries.push_back(summary);
    } else if (warn) {
      warn(
          "the fits and histograms leave out a part of the run with an earlier calibration or "
          "selected trigger; export it by its name, " +
          summary.path);
    }
  }
  if (summaries.size() == 1) return load_snapshot(last.path);

  MonitorConfig config = last.state.config;
  take_triggers(summaries, config);
  Snapshot sum = sum_of(summaries, calibration_for(last), config);
  const auto span = [](const TrendPoint& point) { return std::pair(point.end, point.start); };
  sum.trend = united(found.of_last_run, &RunState::trend, span);
  sum.spills = united(found.of_last_run, &RunState::spills, span);
  // The counters go on through the parts that were left out.
  if (last.state.counters.events_received() > sum.counters.events_received())
    sum.counters = last.state.counters;
  // The alarms and the last window are the daemon's: a fault may not show in the sum.
  v1::Snapshot out = parse_snapshot(serialize_snapshot(sum));
  const v1::Snapshot own = parse_snapshot(load_snapshot(last.path));
  *out.mutable_checks() = own.checks();
  out.clear_review();
  if (own.has_review()) *out.mutable_review() = own.review();
  *out.mutable_mutes() = own.mutes();
  *out.mutable_sources() = own.sources();
  *out.mutable_window() = own.window();
  out.clear_state();
  if (own.has_state()) out.set_state(own.state());
  if (own.has_last_judged()) *out.mutable_last_judged() = own.last_judged();
  out.set_gain_n(own.gain_n());
  out.set_gain_e(own.gain_e());
  return out.SerializeAsString();
}

Snapshot merge_archives(const ArchiveMerge& merge) {
  const RunSummaries found = read_summaries(merge.paths, merge.run);
  found.warn(merge.warn);
  const std::vector<Summary>& summaries = found.of_last_run;
  MonitorConfig config = merge.config;
  if (config.triggers.empty()) take_triggers(summaries, config);
  return sum_of(summaries,
                merge.calibration.empty() ? calibration_for(summaries.front())
                                          : load_calibration(merge.calibration),
                config);
}

}  // namespace centmon
