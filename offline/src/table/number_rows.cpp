#include "table/number_rows.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <string>

#include "table/fields.hpp"

namespace centmon {
namespace {

/// A letter for each field: n for a number, - for a missing value or a truth value, t for text.
std::string kinds_of(std::string_view row, char separator) {
  std::vector<std::string_view> fields;
  split_fields(without_remark(row), separator, fields);
  std::string kinds;
  for (const std::string_view field : fields) {
    const bool value =
        parse_number(field, '.') ||
        (!field.starts_with(',') && !field.ends_with(',') && parse_number(field, ','));
    const bool digits = field.find_first_of("0123456789") != std::string_view::npos;
    const char kind = digits ? 'n' : '-';
    kinds += value ? kind : 't';
  }
  return kinds;
}

}  // namespace

RowShape RowShape::of(const std::vector<std::string_view>& rows, std::optional<char> decimal_mark) {
  RowShape best{.separator = blanks, .fields = 1};
  double best_score = 0;
  // The comma is last, since it may be the decimal mark beside any of the others.
  for (const char separator : {'\t', ';', '|', blanks, ','}) {
    if (separator == decimal_mark) continue;
    std::map<std::size_t, double> scores;
    for (const std::string_view row : rows) {
      const std::string kinds = kinds_of(row, separator);
      scores[kinds.size()] += 1 - static_cast<double>(std::ranges::count(kinds, 't')) /
                                      static_cast<double>(kinds.size());
    }
    for (const auto& [fields, score] : scores) {
      if (fields < 2 || score <= best_score) continue;
      best = {separator, fields};
      best_score = score;
    }
  }
  const auto single = std::ranges::count_if(
      rows, [&](std::string_view row) { return kinds_of(row, best.separator).size() == 1; });
  return 2 * static_cast<std::size_t>(single) > rows.size() ? RowShape{blanks, 1} : best;
}

bool RowShape::fits(std::string_view row) const {
  return kinds_of(row, separator).size() == fields;
}

bool is_row_of_numbers(std::string_view line, std::string_view next) {
  return std::ranges::any_of(std::string_view("\t;| ,"), [&](char separator) {
    std::string kinds = kinds_of(line, separator);
    if (kinds.find('n') == std::string::npos) return false;
    if (kinds.find('t') == std::string::npos) return true;
    std::string below = kinds_of(next, separator);
    std::ranges::replace(kinds, '-', 'n');
    std::ranges::replace(below, '-', 'n');
    return kinds == below;
  });
}

bool is_spoilt_row(std::string_view line, std::string_view next) {
  const RowShape shape = RowShape::of({next}, std::nullopt);
  const std::string kinds = kinds_of(line, shape.separator);
  const auto numbers = static_cast<std::size_t>(std::ranges::count(kinds, 'n'));
  // "Run 8" is a title.
  const std::size_t least = shape.fields + (shape.separator == blanks ? 1 : 0);
  if (kinds.size() != shape.fields || 2 * numbers < least) return false;
  std::vector<std::string_view> fields;
  split_fields(without_remark(line), shape.separator, fields);
  std::optional<std::size_t> last;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (kinds[i] != 'n') continue;
    const auto number = column_number(fields[i]);
    if (!number || (last && *number != *last + 1)) return true;
    last = number;
  }
  return numbers == 1;
}

bool is_pandas_header(std::string_view line) {
  std::vector<std::string_view> fields;
  return std::ranges::any_of(std::string_view("\t;| ,"), [&](char separator) {
    split_fields(line, separator, fields);
    if (fields.size() > 1 && fields.front().empty()) fields.erase(fields.begin());
    std::size_t count = 0;
    return std::ranges::all_of(fields,
                               [&](auto field) { return field == std::to_string(count++); });
  });
}

std::optional<std::size_t> column_number(std::string_view name) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(name.begin(), name.end(), number);
  return end == name.end() && error == std::errc{} ? std::optional(number) : std::nullopt;
}

}  // namespace centmon
