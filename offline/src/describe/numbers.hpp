#pragma once

#include <fmt/core.h>

#include <cmath>
#include <string>

namespace centmon {

/// A number in a table's column; a dash if it is not known.
inline std::string column(double value, int width, int decimals) {
  return std::isfinite(value) ? fmt::format("{:{}.{}f}", value, width, decimals)
                              : fmt::format("{:>{}}", "-", width);
}

/// The end of a class's line.
inline const char* extrapolated_mark(bool extrapolated) {
  return extrapolated ? "  extrapolated\n" : "\n";
}

inline std::string percent_range(double from, double to) {
  return fmt::format("{:g}-{:g}%", from, to);
}

}  // namespace centmon
