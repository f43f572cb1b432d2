#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "centmon/offline/calibrate.hpp"
#include "cli/arguments.hpp"
#include "cli/trigger_masks.hpp"

namespace centmon::cli {

/// The options of `fit` that say which files to read, and how.
struct DataArguments {
  std::vector<std::string> simulations;
  std::vector<std::string> data;
  std::string config;
  std::optional<std::uint64_t> run;
  std::string observables;
  std::vector<std::string> units;
  std::vector<std::string> titles;
  bool all_events = false;
  TableArguments table;
  std::vector<std::string> simulation_columns;
  std::optional<double> events;
  std::string contents;

  std::vector<Option> options();
  /// `data`, with each pattern replaced by its files.
  [[nodiscard]] std::vector<std::string> data_files() const;
  /// Every file that is read.
  [[nodiscard]] std::vector<std::string> paths() const;

  /// The archive that is the data, if it is one. Throws if the other options do not go with that.
  [[nodiscard]] std::optional<std::string> archive() const;
  /// Throws if the triggers are needed and not given.
  [[nodiscard]] ConfiguredTriggers triggers(const FitOptions& fit) const;
  [[nodiscard]] DataOptions reading(const FitOptions& fit) const;
  /// Gives the observables the titles and units of the options.
  void label(Observable& hits, Observable& energy) const;

  [[nodiscard]] RecordedData read_data(const FitOptions& fit) const;
  [[nodiscard]] std::vector<Simulation> read_simulations(SimulationColumns columns,
                                                         bool with_energy) const;
};

}  // namespace centmon::cli
