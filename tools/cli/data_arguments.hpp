#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "centmon/offline/calibrate.hpp"
#include "cli/arguments.hpp"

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

  [[nodiscard]] RecordedData read_data(const FitOptions& fit) const;
  [[nodiscard]] std::vector<Simulation> read_simulations(FitMethod method, bool with_energy) const;
};

}  // namespace centmon::cli
