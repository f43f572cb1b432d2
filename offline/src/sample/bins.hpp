#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace centmon {

/// The bin that holds `value`, or else the first or the last. 0 on an axis without edges.
inline std::size_t nearest_bin(const std::vector<double>& edges, double value) {
  if (edges.empty()) return 0;
  const auto above = std::upper_bound(edges.begin() + 1, edges.end() - 1, value);
  return static_cast<std::size_t>(above - edges.begin()) - 1;
}

}  // namespace centmon
