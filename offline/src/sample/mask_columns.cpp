#include "sample/mask_columns.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <map>

namespace centmon {

std::vector<MaskCount> joined(const std::vector<MaskCount>& counts) {
  constexpr double ranges_per_doubling = 8;
  std::map<double, MaskCount> ranges;
  for (const MaskCount& count : counts) {
    MaskCount& sum = ranges[std::floor(ranges_per_doubling * std::log2(count.n_hits))];
    sum.total += count.total;
    sum.passed += count.passed;
    sum.variance += count.variance;
    sum.n_hits += (count.n_hits - sum.n_hits) * count.total / sum.total;
  }
  std::vector<MaskCount> result;
  result.reserve(ranges.size());
  for (const auto& [range, sum] : ranges) result.push_back(sum);
  return result;
}

MaskColumns::MaskColumns(std::optional<std::size_t> fired, std::optional<std::size_t> accepted,
                         TriggerMasks triggers)
    : triggers_(triggers), fired_(fired), accepted_(accepted) {
  // A prescaled trigger's accepted bit does not say whether it fired.
  if (!fired_ && !triggers_.selected_is_prescaled) fired_ = accepted_;
  if (!accepted_) accepted_ = fired_;
}

bool MaskColumns::count(const RecordedEvent& event, Row row) {
  constexpr std::size_t most_kept = 100'000;
  seen_ |= row.accepted;
  if (row.reference) {
    counts_.push_back(
        {event.n_hits, event.weight, row.passed ? event.weight : 0, event.weight * event.weight});
    if (counts_.size() == most_kept) counts_ = joined(counts_);
  }
  return row.selected;
}

void MaskColumns::conclude(const std::string& name, std::uint32_t seen,
                           std::vector<std::string>& warnings) const {
  if (accepted_ && !selects()) {
    warnings.push_back(fmt::format(
        "{} has trigger masks (trigger_fired or trigger_accepted), but no trigger is selected, so "
        "all its "
        "rows count as one trigger's. If they are a prescaled mix, give the daemon's `config`.",
        std::filesystem::path(name).filename().string()));
  }
  if (!selects() || (seen & triggers_.selected) != 0) return;
  throw InputError(
      fmt::format("{}: the selected trigger, with the mask {:#x}, accepted no row; the rows have "
                  "the bits {:#x}. Check its bit "
                  "in the configuration",
                  name, triggers_.selected, seen));
}

}  // namespace centmon
