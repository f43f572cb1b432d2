#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "centmon/offline/progress.hpp"

namespace [[gnu::visibility("default")]] centmon {

struct TableOptions {
  /// Our name of a column, to the name that the file has for it; or, if the file has no header,
  /// to its number from 1.
  std::map<std::string, std::string> columns;
  /// '.' or ','; needed only where the file does not show which it uses.
  std::optional<char> decimal_mark;
  Progress progress;
};

/// Reads a table of numbers row by row, in constant memory. `docs/tables.md` lists the forms that
/// it accepts. Errors are `InputError`s that name the file, the line and the column.
class TableReader {
 public:
  using Layout = std::vector<std::string>;

  /// Opens `path` ("-" is standard input), and finds the first line that names all columns of one
  /// of the `layouts`.
  TableReader(const std::string& path, const std::vector<Layout>& layouts, TableOptions options);
  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;
  ~TableReader();

  /// Which of the layouts the header matched.
  [[nodiscard]] std::size_t layout() const;

  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const;
  /// As `find`, but throws if the column is missing.
  [[nodiscard]] std::size_t column(const std::string& name) const;
  /// What the header gives in brackets after the column's name, if anything.
  [[nodiscard]] std::string unit(std::size_t column) const;

  /// Of all columns in their order, as written but without units; empty where one has no name. A
  /// ROOT or Parquet file has only the usual columns, and those of the layouts and the options.
  [[nodiscard]] std::vector<std::string> names() const;
  /// Of a histogram in a ROOT or YODA file, one for each axis; of any other table, none.
  [[nodiscard]] std::vector<std::string> axis_titles() const;

  /// Moves to the next row; false at the end.
  bool next();

  /// A value of the present row. An empty field, or a word such as NA, is NaN. Throws if the field
  /// is not a number, or if the row does not have the header's fields.
  [[nodiscard]] double number(std::size_t column) const;

  /// Whether the present row is nothing but separators, so that all its values are NaN.
  [[nodiscard]] bool row_is_hollow() const;
  /// "column 2 (e_sp)", for messages: of those looked up, the first with `value` in this row.
  [[nodiscard]] std::string column_with(double value) const;

  /// "file, line 12", for messages.
  [[nodiscard]] std::string where() const;
  [[nodiscard]] std::uint64_t line() const;
  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] std::uint64_t rows() const;
  /// Of the bytes as stored. Call it after the last row.
  [[nodiscard]] std::string sha256() const;

 private:
  [[nodiscard]] double any_number(std::size_t column) const;

  struct State;
  std::unique_ptr<State> state_;
};

/// "run.root" of "run.root:events"; any other path as it is.
std::string file_of_table(const std::string& path);

/// Of a file as stored, as `sha256sum` prints it.
std::string file_sha256(const std::string& path);

}  // namespace centmon
