#pragma once

#include <cstddef>
#include <span>

namespace centmon {

/// The bin that holds `value`, or else the first or the last. 0 on an axis without edges.
inline std::size_t nearest_bin(std::span<const double> edges, double value) {
  if (edges.empty()) return 0;
  // Halving without a branch, since events come in no order.
  std::size_t bin = 0;
  for (std::size_t left = edges.size() - 1; left > 1; left -= left / 2)
    bin += edges[bin + left / 2] <= value ? left / 2 : 0;
  return bin;
}

}  // namespace centmon
