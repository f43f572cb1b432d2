#pragma once

#include <string>
#include <vector>

#include "centmon/offline/run_period.hpp"
#include "cli/data_arguments.hpp"

namespace centmon::cli {

/// The options of `fit` that select, define and correct.
struct PeriodArguments {
  std::vector<std::string> where;
  std::vector<std::string> definitions;
  std::vector<std::string> correct;
  bool per_run = false;

  std::vector<Option> options();
  /// Throws `InputError` if a formula cannot be read.
  [[nodiscard]] PeriodOptions parsed() const;
};

/// Whether the data are an archived run whose events a calibration had selected or corrected. A
/// new calibration must then do the same.
bool was_corrected(const DataArguments& input);

RunPeriod read_period(const DataArguments& input, const PeriodOptions& options,
                      const FitOptions& fit);

}  // namespace centmon::cli
