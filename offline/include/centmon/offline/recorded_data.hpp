#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/offline/table.hpp"

namespace [[gnu::visibility("default")]] centmon {

struct RecordedEvent {
  double n_hits = 0;
  double e_sp = 0;
  double weight = 1;
};

/// The events of a minimum-bias reference trigger with about `n_hits`, as sums of weights.
struct MaskCount {
  double n_hits = 0;
  double total = 0;
  double passed = 0;    ///< Those in which the selected trigger fired.
  double variance = 0;  ///< Σw² of `total`.
};

/// The events that the experiment recorded, reduced to a histogram.
struct RecordedData {
  Observable hits;
  Observable energy;
  /// Fine in hits, so that a fit can start at any anchor.
  Histogram histogram;
  /// The bins that the calibration keeps and the monitor fills.
  Grid monitor_grid;
  /// Σw² / Σw: 1 for unweighted events.
  double variance_per_count = 1;

  Provenance::Input source;
  std::vector<std::string> warnings;
  /// Empty unless the data had trigger masks with a reference.
  std::vector<MaskCount> masks;
  /// The hits at which a histogram ended while its bins were still full.
  std::optional<double> cut_off;
  /// An even sample of a table that has the column `run`, to see whether the runs differ in gain.
  std::vector<std::pair<std::uint32_t, RecordedEvent>> by_run;

  [[nodiscard]] bool has_energy() const { return !histogram.grid.e_edges.empty(); }

  /// Chooses cells and bins that suit `sample`, and leaves them empty. The ranges come from
  /// quantiles, so a few wild events do not stretch them.
  static RecordedData suited_to(const std::vector<RecordedEvent>& sample, bool with_energy);

  static RecordedData from_events(const std::vector<RecordedEvent>& events, bool with_energy);

  /// Unit bins on whole edges are taken to hold whole numbers: [n, n + 1) is the count n.
  static RecordedData from_histogram(Histogram histogram);
};

/// The spacing of values that lie on a lattice, and the lattice's first point at or above zero.
struct ValueLattice {
  double step = 0;  ///< 0 if the values are continuous.
  double origin = 0;

  static ValueLattice of(std::vector<double> values);
};

/// Which bits of the columns `trigger_fired` and `trigger_accepted` matter, as in the daemon.
struct TriggerMasks {
  std::uint32_t selected = 0;   ///< Only events that it accepted are data. 0 takes all.
  std::uint32_t reference = 0;  ///< Its events measure the selected trigger's efficiency.
  bool selected_is_prescaled = false;
};

struct DataOptions {
  enum class Energy : std::uint8_t {
    required,
    ignored,
    /// Required of a table of events, but a one-dimensional histogram is accepted.
    unless_histogram,
  };
  Energy energy = Energy::unless_histogram;
  /// Keep rows whose `triggered` is 0, which a DAQ would not have recorded.
  bool all_events = false;
  TriggerMasks triggers;
  /// How many events a normalised histogram stands for.
  std::optional<double> events;
  /// Whether a histogram's contents are per unit of its axes, and not per bin. By default the file
  /// shows it.
  std::optional<bool> density;
};

/// From a table of events, or from a histogram. `path` may be a pattern: see `files_matching`.
RecordedData read_data(const std::string& path, const DataOptions& options,
                       const TableOptions& table_options);

}  // namespace centmon
