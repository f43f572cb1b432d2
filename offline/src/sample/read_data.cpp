#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <optional>

#include "centmon/offline/recorded_data.hpp"
#include "centmon/offline/reduce.hpp"
#include "centmon/offline/root_files.hpp"
#include "sample/even_sample.hpp"
#include "sample/mask_columns.hpp"
#include "sample/rows.hpp"
#include "table/byte_source.hpp"

namespace centmon {
namespace {

/// The axes are chosen from this many events at the start of a table, so one pass is enough.
constexpr std::size_t head_events = 500'000;

/// If the axes miss more of the events than this, the start was not like the rest.
constexpr double most_outside = 0.03;

/// Fills a histogram in one pass. Unless it is given the axes, it chooses them from the start.
class Reduction {
 public:
  Reduction(bool with_energy, std::optional<RecordedData> axes)
      : with_energy_(with_energy), data_(std::move(axes)) {}

  void add(const RecordedEvent& event) {
    if (!data_ && sample_.size() == head_events) choose_axes();
    if (data_) data_->histogram.fill(event.n_hits, event.e_sp, event.weight);
    squares_ += event.weight * event.weight;
    sample_evenly(sample_, stride_, added_++, event, head_events);
  }

  RecordedData finish() {
    RecordedData& data = data_ ? *data_ : choose_axes();
    data.variance_per_count = squares_ / data.histogram.total();
    return std::move(data);
  }

  /// Axes from an even sample of the whole table, if those from its start missed too much.
  [[nodiscard]] std::optional<RecordedData> better_axes(const Histogram& filled) const {
    if (stride_ == 1 || filled.outside < most_outside * filled.total()) return std::nullopt;
    return RecordedData::suited_to(sample_, with_energy_);
  }

 private:
  RecordedData& choose_axes() {
    return data_.emplace(RecordedData::from_events(sample_, with_energy_));
  }

  bool with_energy_;
  std::optional<RecordedData> data_;
  std::vector<RecordedEvent> sample_;
  std::uint64_t stride_ = 1;
  std::uint64_t added_ = 0;
  double squares_ = 0;
};

RecordedData read_events(TableReader& table, const DataOptions& options, Reduction& reduction,
                         const Progress& progress) {
  const std::size_t n_hits = table.column("n_hits");
  const auto e_sp = options.energy == DataOptions::Energy::ignored
                        ? std::nullopt
                        : std::optional(table.column("e_sp"));
  const auto weight = table.find("weight");
  const auto triggered = options.all_events ? std::nullopt : table.find("triggered");
  MaskColumns masks(table, options.triggers);
  UnusableRows unusable;
  std::uint64_t untriggered = 0;
  while (table.next()) {
    const RecordedEvent event{.n_hits = table.number(n_hits),
                              .e_sp = number_or(table, e_sp, 0),
                              .weight = number_or(table, weight, 1)};
    const double fired = number_or(table, triggered, 1);
    if (!unusable.admit(table, {event.n_hits, event.e_sp, event.weight, fired})) continue;
    if (fired == 0 && !masks.selects()) {
      ++untriggered;
    } else if (event.weight > 0 && masks.admit(table, event)) {
      reduction.add(event);
    }
  }
  std::vector<std::string> warnings;
  unusable.conclude(table, warnings);
  masks.conclude(table.name(), warnings);
  if (untriggered > 0) {
    report(progress,
           fmt::format("{}: left out {} rows with triggered = 0 (--all-events keeps them)",
                       table.name(), untriggered));
  }
  try {
    RecordedData data = reduction.finish();
    data.warnings = std::move(warnings);
    data.masks = masks.counts();
    data.hits.unit = table.unit(n_hits);
    if (e_sp) data.energy.unit = table.unit(*e_sp);
    data.source = source_of(table, "data");
    return data;
  } catch (const InputError& error) {
    throw InputError(table.name() + ": " + error.what());
  }
}

RecordedData read_bins(TableReader& table, int axes, DataOptions::Energy energy) {
  if (axes == 1 && energy == DataOptions::Energy::required) {
    throw InputError(table.name() + ": this histogram has no energy; give --observables n_hits");
  }
  Histogram histogram = read_histogram(table, axes);
  if (energy == DataOptions::Energy::ignored) {
    histogram = histogram.rebinned({.n_edges = histogram.grid.n_edges});
  }
  RecordedData data = RecordedData::from_histogram(std::move(histogram));
  data.source = source_of(table, "data");
  return data;
}

}  // namespace

RecordedData read_data(const std::string& path, const DataOptions& options,
                       const TableOptions& table_options) {
  const std::vector<TableReader::Layout> layouts{
      {"n_hits"}, histogram_layout(1), histogram_layout(2)};
  TableReader table(path, layouts, table_options);
  if (table.layout() > 0) return read_bins(table, static_cast<int>(table.layout()), options.energy);

  const bool with_energy = options.energy != DataOptions::Energy::ignored;
  Reduction first(with_energy, std::nullopt);
  RecordedData data = read_events(table, options, first, table_options.progress);
  std::optional<RecordedData> axes = first.better_axes(data.histogram);
  if (!axes) return data;
  if (path == "-" || !(is_root_path(path) || std::filesystem::is_regular_file(path))) {
    throw InputError(
        table.name() +
        ": the later rows reach far beyond the first ones, as in a sorted table, so it "
        "must be read twice; give it as a file");
  }
  TableReader again(path, layouts, table_options);
  Reduction second(with_energy, std::move(axes));
  return read_events(again, options, second, {});
}

RecordedData read_data_onto(const RecordedData& axes, const std::string& path,
                            const DataOptions& options, const TableOptions& table_options) {
  RecordedData empty = axes;
  empty.histogram = Histogram::empty(axes.histogram.grid);
  TableReader table(path, {{"n_hits"}}, table_options);
  Reduction reduction(axes.has_energy(), std::move(empty));
  return read_events(table, options, reduction, table_options.progress);
}

void add_data(RecordedData& sum, const RecordedData& more) {
  Histogram& into = sum.histogram;
  const Histogram& from = more.histogram;
  if (into.grid.n_edges != from.grid.n_edges || into.grid.e_edges != from.grid.e_edges) {
    throw InputError(more.source.name + " was reduced to other bins than " + sum.source.name);
  }
  if (from.total() > 0) {
    sum.variance_per_count = std::lerp(sum.variance_per_count, more.variance_per_count,
                                       from.total() / (into.total() + from.total()));
  }
  into.add(from);
  sum.masks.insert(sum.masks.end(), more.masks.begin(), more.masks.end());
  sum.masks = joined(sum.masks);
  sum.warnings.insert(sum.warnings.end(), more.warnings.begin(), more.warnings.end());
  add_source(sum.source, more.source);
}

void add_source(Provenance::Input& sum, const Provenance::Input& more) {
  constexpr std::string_view others = " and others";
  if (!sum.name.ends_with(others)) sum.name += others;
  sum.sha256 = sha256_of(sum.sha256 + more.sha256);
  sum.rows += more.rows;
}

}  // namespace centmon
