#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "centmon/core/error.hpp"
#include "centmon/offline/table.hpp"
#include "table/header.hpp"
#include "table/line_reader.hpp"

namespace centmon {

/// How a table is written, as its header and its first rows show.
struct TableForm {
  Header header;
  std::string header_line;
  /// Which of the wanted layouts the header has.
  std::size_t layout = 0;
  char separator = ',';
  char decimal_mark = '.';
  /// R writes each row's name in front, and no heading for it.
  std::size_t unnamed_fields = 0;

  /// Takes the lines above the first row.
  static TableForm read(LineReader& lines, const std::vector<TableReader::Layout>& layouts,
                        const TableOptions& options);

  /// Joined files repeat the header. The one that `line` is, if any, whether or not it agrees. A
  /// comment is one only if it has this header's names and no other word.
  [[nodiscard]] std::optional<Header> later_header(std::string_view line) const;
};

/// What `columns` gives for our `name`, or else that itself.
const std::string& name_in_file(const std::string& name, const TableOptions& options);

/// The columns that may be ours of this name. One `columns` serves all files of a command, so a
/// file may have either name.
std::vector<std::size_t> columns_for(const std::string& name, const Header& header,
                                     const TableOptions& options);

InputError missing_column(const std::string& name, const Header& header,
                          const TableOptions& options, const std::string& file);

InputError missing_leaf(const std::string& name, const Conversion& conversion,
                        const TableOptions& options, const std::string& file);

}  // namespace centmon
