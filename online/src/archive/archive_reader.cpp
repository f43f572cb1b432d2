#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "archive/layout.hpp"
#include "centmon/core/stored_file.hpp"
#include "centmon/core/text.hpp"
#include "centmon/online/analyser.hpp"
#include "centmon/online/archive.hpp"
#include "centmon/online/merger.hpp"
#include "centmon/online/wire.hpp"

namespace centmon {
namespace {

namespace fs = std::filesystem;

constexpr FileFormat snapshot_format{.kind = "centmon snapshot", .version = 1};

struct Summary {
  std::string path;
  RunState state;
};

template <typename Work>
auto naming(const std::string& path, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

/// A reset discards its daemon's segments of the run so far, and what that daemon had resumed from.
void drop_discarded(std::vector<Summary>& summaries) {
  std::vector<Origin> resets;
  for (const Summary& summary : summaries) {
    if (summary.state.discarded) resets.push_back(summary.state.origin);
  }
  std::erase_if(summaries, [&](const Summary& summary) {
    const Origin& own = summary.state.origin;
    return std::ranges::any_of(resets, [&](const Origin& reset) {
      return (own.instance == reset.instance && own.run_serial <= reset.run_serial) ||
             std::ranges::count(reset.predecessors, own.instance) > 0;
    });
  });
}

/// A daemon comes after those that it resumed from, even if the clock was set back in between.
/// Otherwise their events would count twice.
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

std::vector<Summary> summaries_of(const ArchiveMerge& merge) {
  std::vector<Summary> summaries;
  std::set<std::uint32_t> runs;
  for (const std::string& given : merge.paths) {
    for (const std::string& path : find_summaries(given, merge.run)) {
      const std::string payload = load_snapshot(path);
      summaries.push_back({path, naming(path, [&] { return parse_run_state(payload); })});
      runs.insert(summaries.back().state.run);
      if (runs.size() > 1) {
        throw InputError(fmt::format("there are several runs, such as {}; choose one with --run",
                                     fmt::join(runs, " and ")));
      }
    }
  }
  if (summaries.empty()) {
    throw InputError(fmt::format("there is no summary{} in {}",
                                 merge.run ? fmt::format(" of run {}", *merge.run) : "",
                                 fmt::join(merge.paths, ", ")));
  }
  const std::string example = summaries.front().path;
  if (merge.paths != std::vector{example}) drop_discarded(summaries);
  if (summaries.empty())
    throw InputError(
        "a reset has discarded all of this run; to see a part of it, name its file, such as " +
        example);
  sort_by_age(summaries);
  return summaries;
}

Calibration calibration_for(const Summary& summary) {
  const std::string& id = summary.state.sums.calibration_id;
  const fs::path kept =
      fs::absolute(summary.path).parent_path().parent_path() / calibration_file_name(id);
  if (id.find('/') != std::string::npos || !fs::exists(kept)) {
    throw InputError(summary.path + ": its calibration " + printable(id) +
                     " is not in the archive; give it with -c");
  }
  Calibration calibration = load_calibration(kept);
  // An older file's copy is written in today's format, and so has another checksum.
  calibration.id = id;
  return calibration;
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

RunFiles run_files(const std::string& path, std::optional<std::uint32_t> run) {
  const std::vector<Summary> summaries = summaries_of({.paths = {path}, .run = run});
  RunFiles files;
  for (const Summary& summary : summaries) {
    const bool last =
        summary.state.sums.calibration_id == summaries.back().state.sums.calibration_id;
    (last ? files.of_last_calibration : files.of_earlier_ones).push_back(summary.path);
  }
  return files;
}

Snapshot merge_archives(const ArchiveMerge& merge) {
  const std::vector<Summary> summaries = summaries_of(merge);
  const auto setup =
      Setup::make(Classifier(merge.calibration.empty() ? calibration_for(summaries.front())
                                                       : load_calibration(merge.calibration)),
                  merge.config);
  Merger merger(setup, summaries.front().state.time);
  for (const Summary& summary : summaries)
    naming(summary.path, [&] { merger.add(summary.state, summary.state.time); });
  merger.cut(summaries.back().state.run_ended ? Slice::End::run : Slice::End::window,
             summaries.back().state.time);
  Analyser analyser(setup);
  Snapshot merged;
  while (const std::optional<Slice> slice = merger.take())
    merged = analyser.add(*slice).value_or(merged);
  return merged;
}

}  // namespace centmon
