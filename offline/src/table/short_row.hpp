#pragma once

#include <span>
#include <string_view>

namespace centmon {

/// Reads the usual row, with no branch on its digits: a field for each of `values`, each of up to
/// eight digits, or seven and a decimal mark. Returns its length without the line's end, or 0 if
/// `text` starts with any other line, or ends within a few bytes of it.
std::size_t read_short_row(std::string_view text, char separator, char decimal_mark,
                           std::span<double> values);

}  // namespace centmon
