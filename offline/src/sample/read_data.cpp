#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <functional>
#include <optional>

#include "centmon/offline/recorded_data.hpp"
#include "centmon/offline/reduce.hpp"
#include "sample/even_sample.hpp"
#include "sample/histogram_axes.hpp"
#include "sample/histogram_contents.hpp"
#include "sample/joined_files.hpp"
#include "sample/mask_columns.hpp"
#include "sample/rows.hpp"
#include "table/byte_source.hpp"
#include "table/file_format.hpp"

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

/// Tables of events that are read as one.
class EventTables {
 public:
  EventTables(const DataOptions& options, Reduction reduction, Progress progress)
      : options_(options), reduction_(std::move(reduction)), progress_(std::move(progress)) {}

  void add(TableReader& table) {
    const std::size_t n_hits = table.column("n_hits");
    const auto e_sp = options_.energy == DataOptions::Energy::ignored
                          ? std::nullopt
                          : std::optional(energy_column(table));
    const auto weight = table.find("weight");
    const auto triggered = options_.all_events ? std::nullopt : table.find("triggered");
    MaskColumns masks(table, options_.triggers);
    const auto run = table.find("run");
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
        reduction_.add(event);
        if (run) sample_run(table, *run, event);
      }
    }
    if (!files_.add(table, {table.unit(n_hits), e_sp ? table.unit(*e_sp) : ""})) return;
    files_.note_column(table, "weight", weight.has_value());
    files_.note_column(table, "triggered", triggered.has_value());
    unusable.conclude(table.name(), table.rows(), files_.warnings);
    masks.conclude(table.name(), files_.warnings);
    for (const MaskCount& count : masks.counts()) masks_.push_back(count);
    if (untriggered > 0) {
      report(progress_,
             fmt::format("{}: left out {} rows with triggered = 0 (`all_events` keeps them)",
                         table.name(), untriggered));
    }
  }

  RecordedData finish() {
    files_.require_rows();
    try {
      RecordedData data = reduction_.finish();
      data.masks = joined(masks_);
      data.by_run = std::move(by_run_);
      files_.describe(data);
      return data;
    } catch (const InputError& error) {
      throw InputError(files_.name() + ": " + error.what());
    }
  }

  [[nodiscard]] const Reduction& reduction() const { return reduction_; }

 private:
  void sample_run(const TableReader& table, std::size_t column, const RecordedEvent& event) try {
    constexpr std::size_t most = 200'000;
    const double run = labels_ ? NAN : table.number(column);
    if (run >= 0 && run < 0x1p32)
      sample_evenly(by_run_, run_stride_, with_run_++,
                    std::pair(static_cast<std::uint32_t>(run), event), most);
  } catch (const InputError&) {
    labels_ = true;
  }

  std::vector<std::pair<std::uint32_t, RecordedEvent>> by_run_;
  std::uint64_t run_stride_ = 1;
  std::uint64_t with_run_ = 0;
  bool labels_ = false;  ///< The column `run` holds text, which a plain fit does not mind.
  DataOptions options_;
  Reduction reduction_;
  Progress progress_;
  JoinedFiles files_;
  std::vector<MaskCount> masks_;
};

/// Histograms that are added up.
class BinTables {
 public:
  BinTables(const DataOptions& options, TableOptions table_options)
      : options_(options), table_options_(std::move(table_options)) {}

  void add(TableReader& table, int axes) {
    if (axes == 1 && options_.energy == DataOptions::Energy::required)
      throw InputError(table.name() +
                       ": this histogram has no energy; give `observables = n_hits`");
    const HistogramAxes meaning =
        HistogramAxes::of_data(table, axes, table_options_, files_.warnings);
    BinTable bins = BinTable::read(table, axes);
    if (meaning.swapped) bins.swap_axes();
    make_counts(bins, options_, table_options_.progress, files_.warnings);
    files_.add(table, meaning.units);
    if (sum_.bins.empty()) {
      sum_ = std::move(bins);
      return;
    }
    sum_.name = files_.name();
    sum_.has_errors = sum_.has_errors || bins.has_errors;
    sum_.bins.insert(sum_.bins.end(), bins.bins.begin(), bins.bins.end());
    sum_.join_equal_bins();
  }

  RecordedData finish() {
    Histogram histogram = sum_.histogram();
    if (options_.energy == DataOptions::Energy::ignored)
      histogram = histogram.rebinned({.n_edges = histogram.grid.n_edges});
    RecordedData data = RecordedData::from_histogram(std::move(histogram));
    files_.describe(data);
    return data;
  }

 private:
  DataOptions options_;
  TableOptions table_options_;
  JoinedFiles files_;
  BinTable sum_;
};

/// Calls `take` with each table, and its number of axes: 0 for events. Returns that number.
int for_each_table(const std::vector<std::string>& paths, const TableOptions& options,
                   const std::function<void(TableReader&, int)>& take) {
  std::vector<TableReader::Layout> layouts{{"n_hits"}};
  std::vector<int> axes_of{0};
  for (const int axes : {1, 2}) {
    for (TableReader::Layout& layout : histogram_layouts(axes))
      layouts.push_back(std::move(layout));
    axes_of.resize(layouts.size(), axes);
  }
  constexpr std::array kinds{"a table of events", "a histogram of one axis",
                             "a histogram of two axes"};
  std::optional<int> first;
  for (const std::string& path : paths) {
    TableReader table(path, layouts, options);
    const int axes = axes_of[table.layout()];
    if (first && axes != *first) {
      throw InputError(fmt::format("{} is {}, but {} is {}; the data's files must be of one kind",
                                   path, kinds.at(static_cast<std::size_t>(axes)), paths.front(),
                                   kinds.at(static_cast<std::size_t>(*first))));
    }
    first = axes;
    take(table, axes);
  }
  if (!first) throw InputError("there are no data files");
  return *first;
}

}  // namespace

RecordedData read_data(const std::string& path, const DataOptions& options,
                       const TableOptions& table_options) {
  return read_data_files(files_matching({path}), options, table_options);
}

RecordedData read_data_files(const std::vector<std::string>& paths, const DataOptions& options,
                             const TableOptions& table_options) {
  if (options.events && !(*options.events >= 1 && *options.events < 1e18))
    throw InputError(
        fmt::format("`events` is {}, but must be a number of events", *options.events));
  if (options.events && paths.size() > 1)
    throw InputError("`events` is for one histogram: normalised ones cannot be added up");
  const bool with_energy = options.energy != DataOptions::Energy::ignored;
  EventTables first(options, {with_energy, std::nullopt}, table_options.progress);
  BinTables histograms(options, table_options);
  const int kind = for_each_table(paths, table_options, [&](TableReader& table, int axes) {
    if (axes == 0 && (options.events || options.density)) {
      throw InputError(table.name() +
                       ": this is a table of events, so leave out `events` and "
                       "`contents`, which are for a histogram");
    }
    axes == 0 ? first.add(table) : histograms.add(table, axes);
  });
  if (kind > 0) return histograms.finish();

  RecordedData data = first.finish();
  std::optional<RecordedData> axes = first.reduction().better_axes(data.histogram);
  if (!axes) return data;
  for (const std::string& path : paths) {
    if (path != "-" && std::filesystem::is_regular_file(TablePath::of(path).file)) continue;
    throw InputError(
        (path == "-" ? "standard input" : path) +
        ": the later rows reach far beyond the first ones, as in a sorted table, so it "
        "must be read twice; give it as a file");
  }
  EventTables second(options, {with_energy, std::move(axes)}, {});
  TableOptions quietly = table_options;
  quietly.progress = {};
  for_each_table(paths, quietly, [&](TableReader& table, int /*axes*/) { second.add(table); });
  return second.finish();
}

RecordedData read_data_onto(const RecordedData& axes, const std::string& path,
                            const DataOptions& options, const TableOptions& table_options) {
  RecordedData empty = axes;
  empty.histogram = Histogram::empty(axes.histogram.grid);
  TableReader table(path, {{"n_hits"}}, table_options);
  empty.warnings.clear();
  EventTables events(options, {axes.has_energy(), std::move(empty)}, table_options.progress);
  events.add(table);
  return events.finish();
}

void add_data(RecordedData& sum, const RecordedData& more) {
  join_units(sum.hits.unit, more.hits.unit, more.source.name, "n_hits");
  join_units(sum.energy.unit, more.energy.unit, more.source.name, "e_sp");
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
