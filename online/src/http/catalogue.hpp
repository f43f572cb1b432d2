#pragma once

#include <string>
#include <vector>

#include "centmon/online/snapshot.hpp"

namespace centmon {

/// A histogram as other programs' formats need it.
struct Plot {
  std::string name;
  std::string title;
  std::string value_title;
  std::vector<Axis> axes;
  /// Laid out as `MonitorHistogram::counts`. Either these or `values` are empty.
  Counts counts;
  std::vector<double> values;
  /// Of `values`, if they have errors.
  std::vector<double> variances;
};

/// A period's histograms, the model's, and its efficiencies. The names do not depend on the events,
/// so a listing that was fetched before the first event stays right.
std::vector<Plot> catalogue_of(const Period& period);

}  // namespace centmon
