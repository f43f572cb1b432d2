#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/online/time.hpp"

namespace [[gnu::visibility("default")]] centmon {

using Counts = std::vector<std::uint64_t>;

/// Where one source's events went, as `LedgerEntry` in `monitoring.proto`. Each event that arrives
/// is in exactly one of the counts.
struct LedgerEntry {
  std::string source;
  std::uint32_t input = 0;
  std::uint64_t judged = 0;
  std::uint64_t rejected = 0;
  std::uint64_t not_selected = 0;
  std::uint64_t late = 0;
  std::uint64_t duplicate = 0;
  std::uint64_t malformed = 0;

  [[nodiscard]] std::uint64_t arrived() const;
};

/// As `Counters` in `monitoring.proto`.
struct Counters {
  std::uint64_t batches_received = 0;
  std::uint64_t batches_lost = 0;
  std::uint64_t source_restarts = 0;
  std::uint64_t events_classified = 0;
  std::uint64_t events_not_finite = 0;
  std::uint64_t events_negative = 0;
  std::uint64_t events_outside_model = 0;
  std::uint64_t events_late = 0;
  std::uint64_t messages_unreadable = 0;
  std::uint64_t messages_unequal_columns = 0;
  std::uint64_t messages_too_large = 0;
  std::uint64_t batches_duplicate = 0;
  std::vector<LedgerEntry> ledger;
  std::uint64_t events_not_selected = 0;
  std::uint64_t events_removed = 0;
  std::uint64_t messages_missing_column = 0;
  std::string missing_column;

  [[nodiscard]] std::uint64_t events_rejected() const {
    return events_not_finite + events_negative + events_outside_model + events_not_selected;
  }
  [[nodiscard]] std::uint64_t events_received() const {
    return events_classified + events_rejected();
  }
  [[nodiscard]] std::uint64_t messages_malformed() const {
    return messages_unreadable + messages_unequal_columns + messages_too_large +
           messages_missing_column;
  }

  /// The ledger's sum over all sources.
  [[nodiscard]] LedgerEntry ledger_total() const;

  Counters& operator+=(const Counters& other);
  /// What was added since `earlier`. Throws `InputError` if a count has fallen.
  [[nodiscard]] Counters since(const Counters& earlier) const;
};

/// Equal bins, as `Axis` in `monitoring.proto`.
struct Axis {
  std::string title;
  std::string unit;
  double low = 0;
  double width = 1;
  std::size_t bins = 0;
  bool overflow = false;  ///< Whether one more entry takes all that lies above the bins.

  [[nodiscard]] std::size_t entries() const { return bins + (overflow ? 1 : 0); }
  [[nodiscard]] double edge(double index) const { return low + index * width; }
  /// The entry of a value that is not below the axis.
  [[nodiscard]] std::size_t entry_of(double value) const;
};

/// The axes of the monitor's histograms. The calibration fixes them all, so any two daemons with
/// one calibration can be merged.
struct Binning {
  Axis hits;
  Axis energy;  ///< With one observable it has no bins, and one entry.
  Axis classes;
  Axis centrality;
  Axis b;

  static Binning of(const Calibration& calibration);
};

/// The events of a reference trigger, and those of them in which a probe fired.
struct PairCounts {
  std::string probe;
  std::string reference;
  Counts total_by_hits;
  Counts passed_by_hits;
  Counts total_by_centrality;
  Counts passed_by_centrality;

  static constexpr std::size_t centrality_bins = 10;
};

/// All that is accumulated over a stretch of the stream. Every member is a sum, so windows, runs
/// and daemons merge exactly; ratios and fits are derived afterwards.
struct Sums {
  std::string calibration_id;
  Time start = 0;
  Time end = 0;
  Counters counters;
  Counts class_counts;  ///< Of all classified events; the histograms hold the selected ones.
  Counts hits_energy;
  Counts b_per_class;
  Counts centrality;
  std::vector<PairCounts> pairs;
  std::string selected_trigger;  ///< Empty if all events are selected.

  /// The number of events in `hits_energy`.
  [[nodiscard]] std::uint64_t events() const;

  /// Throws `InputError`, and changes nothing, if `other` has another calibration, other bins,
  /// other pairs of triggers, or events of another selected trigger.
  Sums& operator+=(const Sums& other);
  /// What was added since `earlier`. Throws `InputError` if it is not an earlier state of these.
  [[nodiscard]] Sums since(const Sums& earlier) const;
};

}  // namespace centmon
