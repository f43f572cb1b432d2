#pragma once

// Telling rows from headers, and the form of a table that has no header.

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace centmon {

struct RowShape {
  char separator = ',';
  std::size_t fields = 0;

  /// What most of `rows` have.
  static RowShape of(const std::vector<std::string_view>& rows, std::optional<char> decimal_mark);

  [[nodiscard]] bool fits(std::string_view row) const;
};

/// Whether `line` has only numbers and missing values, or has its numbers and its text in the same
/// fields as `next`.
bool is_row_of_numbers(std::string_view line, std::string_view next);

/// Whether `line` is a row with a spoilt cell: it has the fields of `next`, and mostly numbers.
/// Numbers that count up one by one are the names of channels instead.
bool is_spoilt_row(std::string_view line, std::string_view next);

/// Whether `line` is "0,1,2", as pandas names columns that have no names, with or without an empty
/// field for the index.
bool is_pandas_header(std::string_view line);

/// The N of `columns = n_hits=N`; none if `name` is no whole number.
std::optional<std::size_t> column_number(std::string_view name);

}  // namespace centmon
