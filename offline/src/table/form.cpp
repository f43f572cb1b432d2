#include "table/form.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "table/fields.hpp"
#include "table/header_search.hpp"
#include "table/number_rows.hpp"

namespace centmon {
namespace {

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

struct FormFinder : TableForm {
  LineReader& lines;
  const TableOptions& options;
  std::vector<std::string_view> fields;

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

TableForm converted_form(const Conversion& conversion,
                         const std::vector<TableReader::Layout>& layouts,
                         const TableOptions& options, const std::string& file) {
  TableForm form;
  for (const Conversion::Column& column : conversion.columns)
    form.header.names.push_back({.written = column.name, .unit = column.unit, .bare = column.name});
  const auto named = [&](const std::string& name) { return !form.header.matches(name).empty(); };
  const auto whole = std::ranges::find_if(
      layouts, [&](const auto& layout) { return std::ranges::all_of(layout, named); });
  if (whole == layouts.end()) {
    const auto closest = std::ranges::max_element(
        layouts, {}, [&](const auto& layout) { return std::ranges::count_if(layout, named); });
    throw missing_leaf(*std::ranges::find_if_not(*closest, named), conversion, options, file);
  }
  form.layout = static_cast<std::size_t>(whole - layouts.begin());
  return form;
}

}  // namespace

TableForm TableForm::read(LineReader& lines, const std::vector<TableReader::Layout>& layouts,
                          const TableOptions& options) {
  if (const auto& conversion = lines.source().conversion())
    return converted_form(*conversion, layouts, options, lines.source().name());
  FormFinder finder{{}, lines, options};
  find_header(lines, layouts, options, finder);
  const std::vector<std::string_view> sample = first_rows(lines.upcoming());
  if (!finder.header.numbered) finder.find_separator(sample);
  finder.find_decimal_mark(sample);
  if (!finder.header.numbered) finder.take_units(sample);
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
  if (known.empty()) return std::nullopt;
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

const std::string& name_in_file(const std::string& name, const TableOptions& options) {
  const auto mapped = options.columns.find(name);
  return mapped == options.columns.end() ? name : mapped->second;
}

std::vector<std::size_t> columns_for(const std::string& name, const Header& header,
                                     const TableOptions& options) {
  const std::string& theirs = name_in_file(name, options);
  const auto number = column_number(theirs);
  if (number && header.numbered) {
    if (*number < 1 || *number > header.names.size()) return {};
    return {*number - 1};
  }
  std::vector<std::size_t> found;
  if (!number || header.numbers_are_names) found = header.matches(theirs);
  if (found.empty()) found = header.matches(name);
  if (!header.numbered) return found;
  for (const auto& [other, given] : options.columns) {
    if (const auto taken = column_number(given)) std::erase(found, *taken - 1);
  }
  return found;
}

InputError missing_column(const std::string& name, const Header& header,
                          const TableOptions& options, const std::string& file) {
  const std::string theirs = printable(name_in_file(name, options));
  const bool by_number = column_number(theirs).has_value();
  const std::string names = header.list();
  if (header.numbered && by_number) {
    return InputError(
        fmt::format("{}: there is no column {} for {}; the table has {}, counted from 1", file,
                    theirs, name, header.names.size()));
  }
  if (header.numbered && names.empty()) {
    return InputError(
        fmt::format("{}: the table has no header, so give its columns by number, from 1 to {}: "
                    "`columns = {}=NUMBER`",
                    file, header.names.size(), name));
  }
  return InputError(fmt::format(
      "{}: there is no column '{}'; the header has: {}. {} `columns = {}=NAME`{}", file, theirs,
      names,
      by_number ? "Numbers are for a table with no header; give" : "If it has another name, give",
      name,
      header.numbered ? "; if that line is no header, give the column's number, from 1" : ""));
}

InputError missing_leaf(const std::string& name, const Conversion& conversion,
                        const TableOptions& options, const std::string& file) {
  const std::string& theirs = name_in_file(name, options);
  if (!conversion.axis_titles.empty()) {
    return InputError(
        fmt::format("{}: this is a histogram of {}, where '{}' is needed: give a table of events",
                    file, conversion.axis_titles.size() == 1 ? "one axis" : "two axes", name));
  }
  std::string cause = fmt::format("there is no column '{}'", printable(theirs));
  for (const auto* reasons : {&conversion.unusable, &conversion.ambiguous}) {
    if (reasons->contains(name)) cause = reasons->at(name);
  }
  return InputError(fmt::format("{}: {}; it has: {}. Give one of them as `columns = {}=NAME`", file,
                                cause, conversion.list(theirs), name));
}

}  // namespace centmon
