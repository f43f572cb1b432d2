#include "cli/archived_data.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "centmon/core/text.hpp"
#include "centmon/online/archive.hpp"
#include "centmon/online/wire.hpp"
#include "centmon/v1/monitoring.pb.h"
#include "cli/archived_run.hpp"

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

ArchivedRun::ArchivedRun(std::string path, std::optional<std::uint32_t> run)
    : path_(std::move(path)), payload_(archived_payload(path_, run)) {
  v1::Snapshot snapshot;
  snapshot.ParseFromString(payload_);
  number_ = snapshot.run();
  if (!snapshot.setup().corrects()) return;
  corrected_by_ = kept_calibration(path_, snapshot.setup().calibration_id());
  if (!corrected_by_) {
    throw InputError(
        fmt::format("{}: its events were selected or corrected by the calibration {}, which is not "
                    "in the archive; without it a fit would be of other events than it is used on",
                    path_, printable(snapshot.setup().calibration_id())));
  }
}

RecordedData ArchivedRun::data(DataOptions::Energy energy,
                               const ConfiguredTriggers& triggers) const {
  const bool folder = std::filesystem::is_directory(path_);
  Histogram histogram = recorded_histogram(payload_, PeriodChoice::run);
  if (energy == DataOptions::Energy::ignored)
    histogram = histogram.rebinned({.n_edges = histogram.grid.n_edges});
  RecordedData data = RecordedData::from_histogram(std::move(histogram));

  v1::Snapshot snapshot;
  snapshot.ParseFromString(payload_);
  const std::string& selected = snapshot.setup().selected_trigger();
  if (!triggers.selected.empty() && triggers.selected != selected) {
    throw InputError(
        fmt::format("{}: the daemon histogrammed {}, but the configuration selects '{}'", path_,
                    selected.empty() ? "all events" : "the trigger '" + printable(selected) + "'",
                    printable(triggers.selected)));
  }
  data.masks = masks_of(snapshot, triggers.reference);
  data.source = {.role = "data",
                 .name = folder ? fmt::format("run {}", snapshot.run())
                                : std::filesystem::path(path_).filename().string(),
                 .sha256 = folder ? "" : file_sha256(path_)};
  return data;
}

}  // namespace centmon::cli
