#pragma once

#include <fmt/chrono.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <string>

#include "centmon/core/text.hpp"

namespace centmon {

/// None of our own sentences is cut at this length.
inline constexpr std::size_t longest_remark = 4000;

/// A quoted field. A spreadsheet would run one that starts like a formula, so that gets a `'`.
inline std::string text_field(const std::string& text) {
  std::string field = text.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
  for (const char c : printable_up_to(text, longest_remark))
    field += c == '"' ? "\"\"" : std::string(1, c);
  return field + '"';
}

inline std::tm local_time(double seconds) {
  return fmt::localtime(static_cast<std::time_t>(seconds > 0 ? std::min(seconds, 1e11) : 0));
}

}  // namespace centmon
