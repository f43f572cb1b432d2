#include "table/form.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "table/fields.hpp"

namespace centmon {
namespace {

constexpr std::uint64_t most_lines_above_header = 10'000;

/// The first whole rows of `text`.
std::vector<std::string_view> first_rows(std::string_view text) {
  constexpr std::size_t enough = 500;
  std::vector<std::string_view> rows;
  while (!text.empty() && rows.size() < enough) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    const bool whole = end < text.size() || rows.empty();
    if (whole && !is_filler(text.substr(0, end))) rows.push_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return rows;
}

/// Only what cannot be an event's value counts, so that a bad first row is not taken for units.
bool is_unit(std::string_view field) {
  constexpr std::array<std::string_view, 9> bare{"-",   "fm",  "keV", "MeV", "GeV",
                                                 "TeV", "MIP", "ADC", "a.u."};
  return field.starts_with('[') || field.starts_with('(') ||
         std::ranges::find(bare, field) != bare.end();
}

bool is_whole_number(std::string_view field) {
  return !field.empty() && field.find_first_not_of("0123456789") == std::string_view::npos;
}

const std::string& name_in_file(const std::string& name, const TableOptions& options) {
  const auto mapped = options.columns.find(name);
  return mapped == options.columns.end() ? name : mapped->second;
}

struct FormFinder : TableForm {
  LineReader& lines;
  const TableOptions& options;
  std::vector<std::string_view> fields;

  /// Titles and comments may mention the columns, so of the lines above the first row, the last
  /// that names them all is the header.
  void find_header(const std::vector<TableReader::Layout>& layouts) {
    Header closest;
    std::string lacking;
    std::ptrdiff_t closest_score = -1;
    for (std::string_view line;
         lines.line_number() < most_lines_above_header && lines.next(line);) {
      if (!is_filler(line) && leaves_quote_open(line)) lines.join_quoted(line);
      for (const Header& reading : Header::readings(line)) {
        for (std::size_t i = 0; i < layouts.size(); ++i) {
          const auto named = [&](const std::string& name) {
            return !columns_for(name, reading, options).empty();
          };
          const auto absent = std::ranges::find_if_not(layouts[i], named);
          if (absent == layouts[i].end() &&
              !names_follow(layouts[i], is_filler(line) ? reading.names.size() : 0)) {
            header = reading;
            header_line = trim(line);
            layout = i;
            return;
          }
          const std::ptrdiff_t score = std::ranges::count_if(layouts[i], named);
          if (absent != layouts[i].end() && (score > 0 || !is_filler(line)) &&
              score > closest_score) {
            closest_score = score;
            closest = reading;
            lacking = *absent;
          }
        }
      }
    }
    if (closest_score < 0)
      throw InputError(lines.source().name() + ": the file has no table in it");
    throw missing_column(lacking, closest, options, lines.source().name());
  }

  /// Whether another line that names all of `columns` comes before the next row of numbers. A
  /// comment counts only if it has no more words than `most_in_comment`.
  [[nodiscard]] bool names_follow(const TableReader::Layout& columns,
                                  std::size_t most_in_comment) const {
    constexpr int most_lines = 50;
    std::string_view text = lines.upcoming();
    for (int count = 0; count < most_lines && !text.empty(); ++count) {
      const std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(line.size() + 1, text.size()));
      const bool comment = is_filler(line);
      for (const Header& reading : Header::readings(line)) {
        if (comment && reading.names.size() > most_in_comment) continue;
        const auto named = [&](const std::string& name) {
          return !columns_for(name, reading, options).empty();
        };
        if (std::ranges::all_of(columns, named)) return true;
      }
      if (!comment &&
          line.find_first_not_of(" \t,;|*\"+-.0123456789eEdD") == std::string_view::npos)
        break;
    }
    return false;
  }

  /// The rows need not be written as the header is: NumPy and ROOT take the header as free text.
  void find_separator(const std::vector<std::string_view>& sample) {
    std::size_t best = 0;
    separator = header.separator;
    for (const std::size_t unnamed : {0U, 1U}) {
      for (const char candidate : {header.separator, '\t', ';', blanks, ','}) {
        const auto fitting = static_cast<std::size_t>(std::ranges::count_if(sample, [&](auto row) {
          split_fields(row, candidate, fields);
          return fields.size() == header.names.size() + unnamed &&
                 (unnamed == 0 || is_row_name(row, candidate));
        }));
        if (fitting <= 2 * best) continue;
        best = fitting;
        separator = candidate;
        unnamed_fields = unnamed;
      }
    }
  }

  /// A spare field may as well be half of a number with a decimal comma, or follow a last
  /// separator.
  [[nodiscard]] bool is_row_name(std::string_view row, char candidate) const {
    const bool quoted = row.starts_with('"');
    if (fields.back().empty()) return false;
    return candidate == ',' ? quoted && is_whole_number(fields.front())
                            : quoted || is_whole_number(fields.front());
  }

  void find_decimal_mark(const std::vector<std::string_view>& sample) {
    std::size_t points = 0;
    std::size_t commas = 0;
    std::size_t doubtful_points = 0;
    std::set<std::size_t> doubtful_columns;
    std::set<std::size_t> whole_columns;
    for (const std::string_view row : sample) {
      split_fields(row, separator, fields);
      for (std::size_t i = 0; i < std::min(fields.size(), header.names.size() + 1); ++i) {
        const std::optional<char> mark = evident_decimal_mark(fields[i]);
        if (mark) ++(*mark == '.' ? points : commas);
        if (is_whole_number(fields[i])) whole_columns.insert(i);
        if (mark && may_group_thousands(fields[i], '.')) {
          ++doubtful_points;
          doubtful_columns.insert(i);
        }
      }
    }
    // Between semicolons, "987" over "1.234" is likelier a spreadsheet's thousands than a fraction.
    const bool grouped =
        points == doubtful_points &&
        std::ranges::any_of(doubtful_columns, [&](auto i) { return whole_columns.contains(i); });
    const bool comma = commas > points || (separator == ';' && (points == 0 || grouped));
    decimal_mark = options.decimal_mark.value_or(comma ? ',' : '.');
  }

  /// A second line of the header, as in "n_hits,e_sp" over "[1],[GeV]".
  void take_units(const std::vector<std::string_view>& sample) {
    if (sample.empty()) return;
    split_fields(sample.front(), separator, fields);
    const auto unit_or_empty = [](std::string_view field) {
      return field.empty() || is_unit(field);
    };
    if (fields.size() != header.names.size() || !std::ranges::all_of(fields, unit_or_empty)) return;
    report(options.progress,
           lines.source().name() + ": the line under the header is taken for units");
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const std::string unit(fields[i] == "-" ? "" : fields[i]);
      header.names[i].unit = ColumnName::of(unit.find_first_of("[(") == 0 ? unit : "[" + unit).unit;
    }
    for (std::string_view line; lines.next(line) && is_filler(line);) {
    }
  }
};

}  // namespace

TableForm TableForm::read(LineReader& lines, const std::vector<TableReader::Layout>& layouts,
                          const TableOptions& options) {
  FormFinder finder{{}, lines, options};
  finder.find_header(layouts);
  const std::vector<std::string_view> sample = first_rows(lines.upcoming());
  finder.find_separator(sample);
  finder.find_decimal_mark(sample);
  finder.take_units(sample);
  return std::move(static_cast<TableForm&>(finder));
}

std::optional<Header> TableForm::later_header(std::string_view line) const {
  const auto keys_of = [](const Header& of) {
    std::set<std::string_view> keys;
    for (const ColumnName& name : of.names) keys.insert(name.key);
    keys.erase("");
    return keys;
  };
  const std::set<std::string_view> known = keys_of(header);
  std::optional<Header> other;
  for (const Header& reading : Header::readings(line)) {
    if (reading.same_as(header)) return reading;
    const std::set<std::string_view> keys = keys_of(reading);
    const bool shares_a_name = std::ranges::any_of(keys, [&](auto k) { return known.contains(k); });
    if (!other && (keys == known ||
                   (shares_a_name && reading.separator == header.separator && !is_filler(line))))
      other = reading;
  }
  return other;
}

std::vector<std::size_t> columns_for(const std::string& name, const Header& header,
                                     const TableOptions& options) {
  const std::vector<std::size_t> found = header.matches(name_in_file(name, options));
  return found.empty() ? header.matches(name) : found;
}

InputError missing_column(const std::string& name, const Header& header,
                          const TableOptions& options, const std::string& file) {
  return InputError(fmt::format(
      "{}: there is no column '{}'; the header has: {}. If it has another name, give --column "
      "{}=NAME",
      file, printable(name_in_file(name, options)), header.list(), name));
}

}  // namespace centmon
