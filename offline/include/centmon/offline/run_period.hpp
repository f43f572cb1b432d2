#pragma once

// Calibrating many runs at once, with a selection and corrections: see `docs/periods.md`.

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "centmon/offline/calibrate.hpp"

namespace [[gnu::visibility("default")]] centmon {

struct PeriodOptions {
  static constexpr std::size_t most_curves = 4;

  /// Formulas; an empty one changes nothing.
  std::string where;
  std::string define_n_hits;
  std::string define_e_sp;
  /// The columns against which a curve of gains is fitted.
  std::vector<std::string> correct;
  bool per_run = false;

  [[nodiscard]] bool empty() const;
  /// With flat curves, and no runs. Throws `InputError` if a formula or a column cannot be used.
  [[nodiscard]] Corrections corrections() const;
};

/// A period's selected events, by run. Beyond four million, the longest runs are thinned evenly.
struct RunPeriod {
  struct Event {
    float n_hits = 0;
    float e_sp = 0;
    float weight = 1;
    bool passed = false;  ///< Of a reference's event: whether the selected trigger fired.
    std::array<float, PeriodOptions::most_curves> columns{};
  };
  /// Every `stride`-th of the `added` events.
  struct Sample {
    std::vector<Event> events;
    std::uint64_t stride = 1;
    std::uint64_t added = 0;
    double weight = 0;  ///< Of all that were added.
  };
  struct Run {
    Sample data;
    Sample reference;
  };

  PeriodOptions options;
  bool has_energy = true;
  std::map<std::uint32_t, Run> runs;  ///< Without `per_run`, all events are in run 0.
  Sample removed;                     ///< By `where`.
  /// Titles and units. The steps are found from the events, unless they come from histograms.
  Observable hits;
  Observable energy;
  /// What an archive's events had already been through, but for their runs' gains.
  Corrections applied;
  Provenance::Input source;
  std::vector<std::string> warnings;
  std::size_t kept = 0;  ///< The events in all samples.

  /// Adds tables of events.
  void read(const std::vector<std::string>& paths, const DataOptions& reading,
            const TableOptions& table_options);
  /// Adds a run's histogram, whose events were divided by the gains of `divided_by`. With
  /// `per_run`, it throws `InputError` and adds nothing if the axes have cut off the spectrum.
  void add(std::uint32_t run, const RecordedData& data, const RunConstants& divided_by = {});
  /// Adds `event` to one of this period's samples.
  void add(Sample& sample, const Event& event);
  /// Adds other events that were read with the same options.
  void merge(const RunPeriod& other);
};

/// Fits the gains, and calibrates on the corrected events. Throws as the other `calibrate` does.
Calibration calibrate(const std::vector<Simulation>& simulations, const RunPeriod& period,
                      const FitOptions& options);

}  // namespace centmon
