#pragma once

#include <algorithm>

#include "centmon/offline/raw_row.hpp"
#include "centmon/offline/run_period.hpp"
#include "sample/mask_columns.hpp"
#include "sample/rows.hpp"

namespace centmon {

/// The columns that reading a period needs.
std::vector<std::string> columns_of(const RunPeriod& period);

/// Adds a table's events to `period`, and gives the number of its rows. `Table` has `next`, `find`
/// and `name` beside what `RawRow` needs.
template <typename Table>
std::uint64_t read_rows(Table& table, const DataOptions& options, RunPeriod& period) {
  const Corrections corrections = period.options.corrections();
  const Corrector corrector(corrections, period.has_energy);
  // For the report, what the selection removes is defined too.
  const Corrector definer(
      {.define_n_hits = corrections.define_n_hits, .define_e_sp = corrections.define_e_sp},
      period.has_energy);
  RawRow row(table, columns_of(period), corrections);
  const auto weight = table.find("weight");
  const MaskColumns masks(table, options.triggers);
  const auto triggered =
      options.all_events || masks.selects() ? std::nullopt : table.find("triggered");
  std::uint64_t rows = 0;
  UnusableRows unusable;
  std::uint32_t seen = 0;
  for (; table.next(); ++rows) {
    const RawEvents& raw = row.read();
    const MaskColumns::Row bits = masks.read(table);
    seen |= bits.accepted;
    RunPeriod::Event event{.weight = weight ? static_cast<float>(table.number(*weight)) : 1,
                           .passed = bits.passed};
    const double fired = triggered ? table.number(*triggered) : 1;
    if (fired == 0 || event.weight == 0) continue;
    Status status{};
    corrector.apply(raw, 0, 1, {&event.n_hits, &event.e_sp, &status});
    const bool weighed = std::isfinite(event.weight + fired) && event.weight > 0;
    if (weighed && status == Status::not_selected) {
      definer.apply(raw, 0, 1, {&event.n_hits, &event.e_sp, &status});
      if (bits.selected) period.add(period.removed, event);
      continue;
    }
    if (!weighed || !(event.n_hits >= 0 && event.e_sp >= 0) || status != Status::ok) {
      unusable.add(table, NAN);
      continue;
    }
    for (std::size_t k = 0; const std::string& name : period.options.correct) {
      event.columns[k++] =
          *std::ranges::find(raw.extra, raw.extra + raw.extra_count, name, &NamedColumn::name)
               ->values;
    }
    if (!bits.selected && !bits.reference) continue;
    RunPeriod::Run& run = period.runs[period.options.per_run ? raw.run.value_or(0) : 0];
    if (bits.selected) period.add(run.data, event);
    if (bits.reference) period.add(run.reference, event);
  }
  if (rows == 0) return 0;
  unusable.conclude(table.name(), rows, period.warnings);
  masks.conclude(table.name(), seen, period.warnings);
  return rows;
}

}  // namespace centmon
