#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace centmon {

struct ColumnName {
  std::string written;
  /// In lower case, without spaces, punctuation, unit or ROOT leaf type: "E_sp [GeV]" gives "esp".
  std::string key;
  std::string unit;
  /// As written, without the unit.
  std::string bare;

  /// `_columns.py` has the same rule, for the files that the Python package reads.
  static ColumnName of(std::string_view written);
};

/// A line, read as the names of columns.
struct Header {
  char separator = ',';
  std::vector<ColumnName> names;
  /// Whether the 3 of `columns = n_hits=3` is the third column.
  bool numbered = false;
  /// Whether it may be a column of that name.
  bool numbers_are_names = true;

  /// The line cut at each separator that it has, the likeliest first.
  static std::vector<Header> readings(std::string_view line);

  /// The columns that `name` may mean. One written exactly so is preferred to all others.
  [[nodiscard]] std::vector<std::size_t> matches(std::string_view name) const;
  /// Whether both have the same columns in the same order, and no other units.
  [[nodiscard]] bool same_as(const Header& other) const;
  /// "a, b, c"
  [[nodiscard]] std::string list() const;
};

}  // namespace centmon
