#include "table/fields.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace centmon {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (end != text.end() || error == std::errc::invalid_argument) return std::nullopt;
  if (error == std::errc::result_out_of_range) {
    const bool tiny = text.find('-', 1) != std::string_view::npos;
    return tiny ? 0 : std::numeric_limits<double>::infinity();
  }
  return value;
}

/// Where the field that starts at `from` ends.
std::size_t field_end(std::string_view line, std::size_t from, char separator) {
  std::size_t at = from;
  while (at < line.size() && line[at] == ' ') ++at;
  // A doubled quote inside a quoted field closes it and opens it again.
  while (at < line.size() && line[at] == '"') {
    const std::size_t closing = line.find('"', at + 1);
    at = closing == std::string_view::npos ? at + 1 : closing + 1;
  }
  if (separator != blanks) return std::min(line.find(separator, at), line.size());
  while (at < line.size() && !is_blank(line[at])) ++at;
  return at;
}

bool borders_field(char c) {
  return std::string_view(",;|\t \n").find(c) != std::string_view::npos;
}

/// The first quote from `at` on that is not doubled.
std::size_t closing_quote(std::string_view text, std::size_t at) {
  at = text.find('"', at);
  while (at != std::string_view::npos && text.substr(at).starts_with("\"\""))
    at = text.find('"', at + 2);
  return at;
}

std::string_view unquote(std::string_view field) {
  field = trim(field);
  if (field.starts_with("=\"")) field.remove_prefix(1);
  const bool quoted = field.size() >= 2 && (field.front() == '"' || field.front() == '\'') &&
                      field.back() == field.front();
  return quoted ? trim(field.substr(1, field.size() - 2)) : field;
}

}  // namespace

std::string_view trim(std::string_view text) {
  if (!text.empty() && is_digit(text.back()) && (is_digit(text.front()) || text.front() == '-'))
    return text;
  // The last is the end-of-file mark of DOS.
  constexpr std::array<std::string_view, 7> spaces{" ",      "\t",     "\f",  "\u00A0",
                                                   "\u200B", "\uFEFF", "\x1A"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : spaces) {
      while (text.starts_with(space)) text.remove_prefix(space.size());
      while (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  if (separator == blanks) line = trim(line);
  for (std::size_t at = 0; at <= line.size();) {
    while (separator == blanks && at < line.size() && is_blank(line[at])) ++at;
    const std::size_t end = field_end(line, at, separator);
    fields.push_back(unquote(line.substr(at, end - at)));
    at = end + 1;
  }
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

bool is_comment(std::string_view line) {
  const bool spreadsheet_error = line.starts_with("#N/A") || line.starts_with("#DIV/0") ||
                                 line.starts_with("#VALUE") || line.starts_with("#NUM") ||
                                 line.starts_with("#REF") || line.starts_with("#NAME");
  return (line.starts_with('#') && !spreadsheet_error) || line.starts_with('%') ||
         line.starts_with('!') || line.starts_with("//");
}

std::string_view without_remark(std::string_view line) {
  if (line.find('#') == std::string_view::npos) return line;
  return line.substr(0, std::min(line.find(" # "), line.find("\t# ")));
}

bool is_filler(std::string_view line) {
  if (!line.empty() && is_digit(line.front())) return false;
  line = trim(line);
  if (is_comment(line)) return true;
  // "==> 12 selected entries" closes the output of TTree::Scan, and ``` a table pasted from a chat.
  if (line.starts_with("==>") || line.starts_with("```")) return true;
  const bool rule = line.find("---") != std::string_view::npos;
  return line.find_first_not_of(rule ? " \t|+-:" : " \t,;|*=\"") == std::string_view::npos;
}

bool is_hollow(std::string_view line) {
  return line.find_first_not_of(' ') != std::string_view::npos &&
         line.find_first_not_of(" \t,;|*\"") == std::string_view::npos;
}

std::string_view without_root_prompt(std::string_view line) {
  // It asks after every 25 rows. Where no key was pressed, the next row is on the same line.
  if (line.starts_with("Type <CR> to continue"))
    return line.substr(std::min(line.find('*'), line.size()));
  const bool returned_value = line.starts_with("(long long)") || line.starts_with("(Long64_t)");
  return returned_value || line.starts_with("root [") ? "" : line;
}

bool leaves_quote_open(std::string_view line) {
  for (auto at = line.find('"'); at != std::string_view::npos; at = line.find('"', at + 1)) {
    if (at > 0 && !borders_field(line[at - 1])) continue;
    at = closing_quote(line, at + 1);
    if (at == std::string_view::npos) return true;
  }
  return false;
}

std::size_t lines_to_close_quote(std::string_view text) {
  for (std::size_t end = 0;;) {
    const std::size_t closing = closing_quote(text, end);
    if (closing == std::string_view::npos) return 0;
    if (closing + 1 < text.size() && !borders_field(text[closing + 1])) return 0;
    end = std::min(text.find('\n', closing), text.size());
    if (!leaves_quote_open(text.substr(closing + 1, end - closing - 1)))
      return 1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, end), '\n'));
  }
}

std::optional<double> parse_number(std::string_view field, char decimal_mark) {
  std::string text = lower_case(field);
  constexpr std::array<std::string_view, 8> missing{"",     "na",   "n/a",  "#n/a",
                                                    "null", "none", "<na>", "-"};
  if (std::ranges::find(missing, text) != missing.end()) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  if (text == "true" || text == "t") return 1;
  if (text == "false" || text == "f") return 0;

  constexpr std::string_view typographic_minus = "\u2212";
  if (text.starts_with(typographic_minus)) text.replace(0, typographic_minus.size(), "-");
  if (text.starts_with('+')) text.erase(0, 1);
  if (text.find(decimal_mark == ',' ? '.' : ',') != std::string::npos) return std::nullopt;
  std::ranges::replace(text, decimal_mark, '.');
  std::ranges::replace(text, 'd', 'e');
  return plain_number(text);
}

bool may_group_thousands(std::string_view field, char mark) {
  const std::size_t at = field.find(mark);
  return at >= 1 && at <= 3 && field.front() != '0' && field.size() - at == 4 &&
         std::ranges::all_of(field.substr(at + 1), is_digit);
}

std::optional<char> evident_decimal_mark(std::string_view field) {
  const std::size_t mark = field.find_first_of(".,");
  if (mark == std::string_view::npos || !parse_number(field, field[mark])) return std::nullopt;
  return may_group_thousands(field, ',') ? std::nullopt : std::optional(field[mark]);
}

}  // namespace centmon
