#pragma once

#include <string>
#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/offline/table.hpp"

namespace [[gnu::visibility("default")]] centmon {

struct RecordedEvent {
  double n_hits = 0;
  double e_sp = 0;
  double weight = 1;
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
};

/// From a table of events, or from a histogram.
RecordedData read_data(const std::string& path, const DataOptions& options,
                       const TableOptions& table_options);

}  // namespace centmon
