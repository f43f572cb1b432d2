#include "table/line_reader.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "centmon/core/error.hpp"

namespace centmon {
namespace {

/// Says what to do with the binary files that people are likeliest to give by mistake.
void refuse_binary(std::string_view start, const std::string& name) {
  using namespace std::string_view_literals;
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kinds{{
      {"root\0"sv, "a ROOT file; its name must end in .root"},
      {"PK\3\4", "a zip archive or a spreadsheet; save the table as CSV"},
      {"\xD0\xCF\x11\xE0", "a spreadsheet; save the table as CSV"},
      {"\xFD"
       "7zXZ",
       "packed with xz; unpack it, or pack it with gzip"},
      {"BZh9", "packed with bzip2; unpack it, or pack it with gzip"},
      {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it, or pack it with gzip"},
      {"\n\x13"
       "centmon calibration",
       "a calibration, where a table is needed"},
  }};
  for (const auto& [magic, what] : kinds) {
    if (start.starts_with(magic)) throw InputError(fmt::format("{}: this is {}", name, what));
  }
}

}  // namespace

LineReader::LineReader(const std::string& path, const std::vector<std::string>& branches)
    : source_(path, branches) {
  constexpr std::size_t look_ahead = std::size_t{1} << 17U;
  while (undecoded_.size() < look_ahead && source_.read(undecoded_)) {
  }
  refuse_binary(undecoded_, source_.name());
  decoder_.decode(undecoded_, text_);
}

bool LineReader::read_more() {
  text_.erase(0, start_);
  start_ = 0;
  if (text_.size() > longest_line) {
    throw InputError(fmt::format("{}, line {}: the line is over {} bytes long; is this a table?",
                                 source_.name(), line_number_ + 1, longest_line));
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
  ++line_number_;
  return true;
}

}  // namespace centmon
