#pragma once

#include <fmt/chrono.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <string>

#include "centmon/core/text.hpp"

namespace centmon {

/// As `printable`, for our own sentences, which must not be cut.
inline std::string one_line(std::string_view text) {
  std::string line = valid_utf8(text);
  std::ranges::replace_if(line, [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
  return line;
}

/// A quoted field. A spreadsheet would run one that starts like a formula, so that gets a `'`.
inline std::string text_field(const std::string& text) {
  std::string field = text.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
  for (const char c : one_line(text)) field += c == '"' ? "\"\"" : std::string(1, c);
  return field + '"';
}

inline std::tm local_time(double seconds) {
  return fmt::localtime(static_cast<std::time_t>(seconds > 0 ? std::min(seconds, 1e11) : 0));
}

}  // namespace centmon
