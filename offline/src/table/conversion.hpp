#pragma once

#include <map>
#include <string>
#include <vector>

namespace centmon {

/// Our names of the columns that a reader may want, to the file's.
using ColumnRequest = std::map<std::string, std::string>;

/// What the Python package says of a file that it converts, ahead of the rows. See `_columns.py`.
struct Conversion {
  struct Column {
    std::string name;  ///< Ours.
    std::string leaf;  ///< The file's.
    std::string unit;
  };
  /// Those of the rows.
  std::vector<Column> columns;
  /// All that hold one number for each event, whether or not they were read.
  std::vector<std::string> leaves;
  /// By our name, why a column that the file has is of no use. One that is not needed is passed
  /// over.
  std::map<std::string, std::string> unusable;
  /// By our name, what several leaves could be meant by.
  std::map<std::string, std::string> ambiguous;
  /// A histogram's.
  std::vector<std::string> axis_titles;

  static Conversion parse(const std::string& json, const std::string& file);

  /// "a, b, c": the leaves, those most like `wanted` first if they are too many to list.
  [[nodiscard]] std::string list(const std::string& wanted) const;
};

}  // namespace centmon
