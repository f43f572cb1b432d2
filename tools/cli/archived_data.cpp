#include "cli/archived_data.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "centmon/core/text.hpp"
#include "centmon/online/archive.hpp"
#include "centmon/online/wire.hpp"
#include "centmon/v1/monitoring.pb.h"

namespace centmon::cli {
namespace {

std::vector<MaskCount> masks_of(const v1::Snapshot& snapshot, const std::string& reference) {
  for (const v1::TriggerPair& pair : snapshot.run_total().trigger_pairs()) {
    if (pair.probe() != snapshot.setup().selected_trigger() ||
        (!reference.empty() && pair.reference() != reference))
      continue;
    const v1::Proportions& bins = pair.against_hits();
    std::vector<MaskCount> masks;
    for (int i = 0; i < std::min(bins.total_size(), bins.passed_size()); ++i) {
      const auto total = static_cast<double>(bins.total(i));
      if (total == 0) continue;
      masks.push_back({bins.axis().low() + (i + 0.5) * bins.axis().width(), total,
                       static_cast<double>(bins.passed(i)), total});
    }
    return masks;
  }
  return {};
}

}  // namespace

bool is_archived(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored) || is_snapshot_file(path);
}

RecordedData read_archived(const std::string& path, std::optional<std::uint32_t> run,
                           DataOptions::Energy energy, const ConfiguredTriggers& triggers) {
  const bool folder = std::filesystem::is_directory(path);
  const std::string payload =
      folder ? serialize_snapshot(merge_archives({.paths = {path}, .run = run}))
             : load_snapshot(path);
  Histogram histogram = recorded_histogram(payload, PeriodChoice::run);
  if (energy == DataOptions::Energy::ignored)
    histogram = histogram.rebinned({.n_edges = histogram.grid.n_edges});
  RecordedData data = RecordedData::from_histogram(std::move(histogram));

  v1::Snapshot snapshot;
  snapshot.ParseFromString(payload);
  const std::string& selected = snapshot.setup().selected_trigger();
  if (!triggers.selected.empty() && triggers.selected != selected) {
    throw InputError(
        fmt::format("{}: the daemon histogrammed {}, but the configuration selects '{}'", path,
                    selected.empty() ? "all events" : "the trigger '" + printable(selected) + "'",
                    printable(triggers.selected)));
  }
  data.masks = masks_of(snapshot, triggers.reference);
  data.source = {.role = "data",
                 .name = folder ? fmt::format("run {}", snapshot.run())
                                : std::filesystem::path(path).filename().string(),
                 .sha256 = folder ? "" : file_sha256(path)};
  return data;
}

}  // namespace centmon::cli
