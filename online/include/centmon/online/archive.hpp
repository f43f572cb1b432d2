#pragma once

// Reading what `serve --archive` wrote; `docs/operation.md` has the layout.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "centmon/online/snapshot.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Whether a file starts as an archived snapshot does.
bool is_snapshot_file(const std::string& path);

/// The serialised `Snapshot` in an archived file. Throws `InputError` if it is cut or changed.
std::string load_snapshot(const std::string& path);

void save_snapshot(std::string payload, const std::string& path);

/// The run summaries at `path`, which is one of them, a run's folder or a whole archive.
std::vector<std::string> find_summaries(const std::string& path, std::optional<std::uint32_t> run);

/// The file of the calibration `id` in the archive that `path` is or lies in, if it is there.
std::optional<std::string> kept_calibration(const std::string& path, const std::string& id);

/// One run's summaries, oldest first, without those that a reset has discarded. If several runs had
/// the number, they are the last one's.
struct RunFiles {
  std::vector<std::string> of_last_calibration;
  /// With another calibration or another selected trigger.
  std::vector<std::string> of_earlier_ones;
  std::vector<std::string> of_earlier_runs;
};
RunFiles run_files(const std::string& path, std::optional<std::uint32_t> run);

/// Is told, in a sentence, of what was left out.
using ArchiveWarning = std::function<void(const std::string&)>;

/// One run of one archive as a serialised `Snapshot`: the sum of its `run_files`, with the alarms
/// and the trends that the daemon had.
std::string export_run(const std::string& path, std::optional<std::uint32_t> run,
                       const ArchiveWarning& warn = {});

struct ArchiveMerge {
  /// Files, runs' folders or whole archives.
  std::vector<std::string> paths;
  /// Needed if they hold several runs.
  std::optional<std::uint32_t> run;
  /// If empty, the calibration that the archive keeps beside the summaries.
  std::string calibration;
  /// If it has no triggers, the summaries' are taken.
  MonitorConfig config;
  ArchiveWarning warn;
};

/// Adds up one run's summaries, exactly, and derives ε and the checks from the sum. A summary that
/// is given twice counts once, and one that a reset discarded not at all. Throws `InputError` if
/// they have different calibrations or selected triggers.
Snapshot merge_archives(const ArchiveMerge& merge);

}  // namespace centmon
