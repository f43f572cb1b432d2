#pragma once

#include <string>
#include <vector>

#include "centmon/offline/run_period.hpp"

namespace centmon {

/// Flat curves, and each run's gains from its quantiles, which a first calibration can stand on.
Corrections rough_gains(const RunPeriod& period);

/// Fits the runs' gains and the curves together. `reference` was fitted to `data`, which are the
/// period's events under the `start` gains. Each run's ε is given as its ratio to the period's.
Corrections fit_gains(const RunPeriod& period, Corrections start, const Calibration& reference,
                      const RecordedData& data, int threads, std::vector<std::string>& warnings);

}  // namespace centmon
