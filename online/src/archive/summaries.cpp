#include "archive/summaries.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "archive/layout.hpp"
#include "centmon/online/wire.hpp"

namespace centmon {
namespace {

namespace fs = std::filesystem;

/// One process's counting of the run, through its reloads.
struct Part {
  /// Empty for a file that is not in an archive.
  fs::path folder;
  const RunState* last = nullptr;
  Time start = 0;
  /// How many runs of this number had ended in its folder before it.
  int turn = 0;
  bool discarded = false;
};
using Parts = std::vector<Part>;

bool same_part(const Origin& a, const Origin& b) {
  return a.instance == b.instance && a.run_serial == b.run_serial;
}

auto find_part(Parts& parts, const Summary& summary) {
  return std::ranges::find_if(
      parts, [&](const Part& part) { return same_part(part.last->origin, summary.state.origin); });
}

Parts parts_of(const std::vector<Summary>& summaries) {
  Parts parts;
  for (const Summary& summary : summaries) {
    if (const auto part = find_part(parts, summary); part != parts.end()) {
      if (summary.state.origin.sequence > part->last->origin.sequence) part->last = &summary.state;
      continue;
    }
    const fs::path path = fs::weakly_canonical(fs::absolute(summary.path));
    parts.push_back(
        {is_summary(path) ? path.parent_path() : "", &summary.state, summary.state.sums.start});
  }
  for (auto part = parts.begin(); part != parts.end(); ++part) {
    for (auto before = parts.begin(); before != part && !part->folder.empty(); ++before) {
      if (before->folder != part->folder) continue;
      const bool follows = before->last->origin.instance == part->last->origin.instance ||
                           before->last->time <= part->start;
      part->turn =
          std::max(part->turn, before->turn + (before->last->run_ended && follows ? 1 : 0));
    }
  }
  return parts;
}

/// A reset discards its daemon's part, and what that daemon had resumed from.
void mark_discarded(Parts& parts) {
  for (const Part& reset : Parts(parts)) {
    if (!reset.last->discarded) continue;
    for (Part& part : parts) {
      const Origin& own = part.last->origin;
      part.discarded = part.discarded || part.last == reset.last ||
                       (std::ranges::count(reset.last->origin.predecessors, own.instance) > 0 &&
                        part.turn == reset.turn);
    }
  }
}

/// Whether a part is of an earlier run than the last, by its own archive's word or by another's.
bool is_earlier(const Part& part, const Parts& parts) {
  const auto superseded = [&](const Part& own) {
    return std::ranges::any_of(parts, [&](const Part& other) {
      return !other.discarded && other.folder == own.folder && other.turn > own.turn;
    });
  };
  return superseded(part) || std::ranges::any_of(parts, [&](const Part& other) {
           // It began before the other archive's earlier run had ended.
           return other.folder != part.folder && part.last->run_ended && other.last->run_ended &&
                  part.start < other.last->time && superseded(other);
         });
}

}  // namespace

void sort_by_age(std::vector<Summary>& summaries) {
  std::map<std::string, Time> last_times;
  for (const Summary& summary : summaries) {
    Time& last = last_times[summary.state.origin.instance];
    last = std::max(last, summary.state.time);
  }
  std::ranges::stable_sort(summaries, {}, [&](const Summary& summary) {
    const Origin& origin = summary.state.origin;
    Time time = summary.state.time;
    for (const std::string& earlier : origin.predecessors)
      time = std::max(time, last_times[earlier]);
    return std::tuple(time, origin.predecessors.size(), origin.sequence);
  });
}

void RunSummaries::warn(const ArchiveWarning& warning) const {
  if (of_earlier_runs.empty() || !warning) return;
  std::vector<std::string> paths;
  paths.reserve(of_earlier_runs.size());
  for (const Summary& summary : of_earlier_runs) paths.push_back(summary.path);
  warning(fmt::format(
      "the number {} was used again after its run had ended, so there are separate runs of that "
      "number; this is the last one. Export an earlier run by its name: {}",
      of_earlier_runs.front().state.run, fmt::join(paths, " ")));
}

RunSummaries read_summaries(const std::vector<std::string>& paths,
                            std::optional<std::uint32_t> run) {
  std::vector<Summary> all;
  std::set<std::uint32_t> runs;
  for (const std::string& given : paths) {
    for (const std::string& path : find_summaries(given, run)) {
      const std::string payload = load_snapshot(path);
      all.push_back({path, naming(path, [&] { return parse_run_state(payload); })});
      runs.insert(all.back().state.run);
      if (runs.size() > 1) {
        throw InputError(fmt::format("there are several runs, such as {}; choose one with `run`",
                                     fmt::join(runs, " and ")));
      }
    }
  }
  if (all.empty()) {
    throw InputError(fmt::format("there is no summary{} in {}",
                                 run ? fmt::format(" of run {}", *run) : "",
                                 fmt::join(paths, ", ")));
  }
  const std::string example = all.front().path;
  if (paths == std::vector{example}) return {.of_last_run = std::move(all)};
  sort_by_age(all);
  Parts parts = parts_of(all);
  mark_discarded(parts);
  RunSummaries found;
  for (const Summary& summary : all) {
    const Part& part = *find_part(parts, summary);
    if (part.discarded) continue;
    (is_earlier(part, parts) ? found.of_earlier_runs : found.of_last_run).push_back(summary);
  }
  if (found.of_last_run.empty()) {
    throw InputError(
        "a reset has discarded all of this run, or it was a stray; to see a part of it, name its "
        "file, such as " +
        example);
  }
  return found;
}

}  // namespace centmon
