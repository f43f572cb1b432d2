#include "table/line_reader.hpp"

#include <fmt/core.h>

#include <utility>

#include "centmon/core/error.hpp"
#include "table/fields.hpp"
#include "table/file_format.hpp"

namespace centmon {

LineReader::LineReader(const std::string& path, const ColumnRequest& wanted)
    : source_(path, wanted) {
  constexpr std::size_t first_read = std::size_t{1} << 17U;
  while (undecoded_.size() < first_read && source_.read(undecoded_)) {
  }
  refuse_other_formats(undecoded_, source_.name());
  decoder_.decode(undecoded_, text_);
  refuse_binary(text_, source_.name());
}

bool LineReader::read_more() {
  text_.erase(0, start_);
  start_ = 0;
  if (text_.size() > longest_line) {
    throw InputError(fmt::format("{}, line {}: the line is over {} bytes long; is this a table?",
                                 source_.name(), line_number_ + lines_joined_ + 1, longest_line));
  }
  if (!source_.read(undecoded_)) return false;
  decoder_.decode(undecoded_, text_);
  return true;
}

bool LineReader::next(std::string_view& line) {
  std::size_t end = text_.find('\n', start_);
  while (end == std::string::npos && read_more()) end = text_.find('\n');
  if (end == std::string::npos) {
    if (text_.empty()) return false;
    end = text_.size();
    text_.push_back('\n');
  }
  line = std::string_view(text_).substr(start_, end - start_);
  start_ = end + 1;
  line_number_ += 1 + std::exchange(lines_joined_, 0);
  return true;
}

std::string_view LineReader::look_ahead(std::string_view& line) {
  constexpr std::size_t longest_cell = std::size_t{1} << 15U;
  auto from = static_cast<std::size_t>(line.data() - text_.data());
  const std::size_t length = line.size();
  while (text_.size() - start_ < longest_cell && source_.read(undecoded_)) {
    text_.erase(0, from);
    start_ -= std::exchange(from, 0);
    decoder_.decode(undecoded_, text_);
  }
  line = std::string_view(text_).substr(from, length);
  return upcoming().substr(0, longest_cell);
}

void LineReader::join_quoted(std::string_view& line) {
  const std::size_t count = lines_to_close_quote(look_ahead(line));
  if (count == 0) return;
  const std::uint64_t first = line_number_;
  joined_ = line;
  for (std::size_t i = 0; i < count && next(line); ++i) (joined_ += ' ') += line;
  lines_joined_ = std::exchange(line_number_, first) - first;
  line = joined_;
}

}  // namespace centmon
