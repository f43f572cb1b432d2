#pragma once

#include <array>
#include <string>
#include <vector>

#include "centmon/offline/table.hpp"

namespace centmon {

/// Which of a histogram's axes is which. `columns = b=y` decides, or else their titles.
struct HistogramAxes {
  /// Whether y holds what is usually on x: the data's n_hits, or the simulation's b.
  bool swapped = false;
  /// From the titles, in the usual order.
  std::array<std::string, 2> units;

  static HistogramAxes of_data(const TableReader& table, int axes, const TableOptions& options,
                               std::vector<std::string>& warnings);
  static HistogramAxes of_simulation(const TableReader& table, const TableOptions& options,
                                     std::vector<std::string>& warnings);
};

}  // namespace centmon
