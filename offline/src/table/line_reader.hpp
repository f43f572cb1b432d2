#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "centmon/core/text.hpp"
#include "table/byte_source.hpp"

namespace centmon {

/// The lines of a text file, whether it is UTF-8, UTF-16 or in a legacy code page, and whether its
/// lines end in LF, CRLF or CR.
class LineReader {
 public:
  static constexpr std::size_t longest_line = std::size_t{1} << 20U;

  /// See `ByteSource`.
  LineReader(const std::string& path, const ColumnRequest& wanted);

  /// `line` is valid until the next call. False at the end.
  bool next(std::string_view& line);

  /// What follows `line`, which `next` gave last: as much as a quoted field may have. `line` may
  /// move.
  std::string_view look_ahead(std::string_view& line);

  /// Makes `line`, which ends inside a quoted field, go on to the end of its row, with spaces for
  /// the line breaks. It stays as it is if the quote is never closed.
  void join_quoted(std::string_view& line);

  /// Undoes the `next` that gave `line`.
  void put_back(std::string_view line) {
    start_ -= line.size() + 1;
    --line_number_;
  }

  /// Passes over a line of this length that `upcoming` holds whole.
  void skip(std::size_t length) {
    start_ += length + 1;
    line_number_ += 1 + std::exchange(lines_joined_, 0);
  }

  /// Of the last line, from 1.
  [[nodiscard]] std::uint64_t line_number() const { return line_number_; }
  [[nodiscard]] const ByteSource& source() const { return source_; }

  /// The start of what follows the last line, to look ahead in.
  [[nodiscard]] std::string_view upcoming() const { return std::string_view(text_).substr(start_); }

 private:
  bool read_more();

  ByteSource source_;
  std::string undecoded_;
  TextDecoder decoder_;
  std::string text_;
  std::string joined_;
  std::size_t start_ = 0;
  std::uint64_t line_number_ = 0;
  /// Those that the last line has taken in; its number is that of the first.
  std::uint64_t lines_joined_ = 0;
};

}  // namespace centmon
