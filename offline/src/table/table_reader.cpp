#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <deque>
#include <set>
#include <utility>

#include "centmon/core/error.hpp"
#include "centmon/offline/table.hpp"
#include "table/fields.hpp"
#include "table/form.hpp"
#include "table/number_rows.hpp"
#include "table/short_row.hpp"

namespace centmon {
namespace {

constexpr std::uint64_t rows_per_report = 2'000'000;

ColumnRequest request_for(const std::vector<TableReader::Layout>& layouts,
                          const TableOptions& options) {
  ColumnRequest request = options.columns;
  for (const TableReader::Layout& layout : layouts) {
    for (const std::string& name : layout) request.emplace(name, name);
  }
  return request;
}

bool starts_as_number(std::string_view field) {
  const char first = field.empty() ? ' ' : field.front();
  return (first >= '0' && first <= '9') || first == '+' || first == '-' || first == '.';
}

/// Counts lines, each once.
struct Tally {
  std::uint64_t count = 0;
  std::uint64_t first = 0;
  std::uint64_t last = 0;

  void add(std::uint64_t line) {
    if (line != std::exchange(last, line) && count++ == 0) first = line;
  }
};

}  // namespace

struct TableReader::State : TableForm {
  LineReader lines;
  TableOptions options;
  std::vector<std::string_view> fields;
  /// The present row is in `values`, and not in `fields`.
  bool short_row = false;
  std::vector<double> values;
  std::uint64_t rows = 0;
  /// The lines of the rows without any value that come before the one in `fields`. Such rows are
  /// events only if another row follows them: a spreadsheet may end in thousands.
  std::deque<std::uint64_t> hollow_lines;
  /// The present row's line, if it is one of those.
  std::uint64_t hollow_line = 0;
  Tally hollow_rows;
  Tally blank_lines;
  /// For each column that was looked up, how many rows had no value in it.
  std::map<std::size_t, Tally> missing;
  std::set<std::string> noted;

  State(const std::string& path, const std::vector<Layout>& layouts, TableOptions given)
      : lines(path, request_for(layouts, given)), options(std::move(given)) {
    TableForm::operator=(TableForm::read(lines, layouts, options));
    values.resize(header.names.size() + unnamed_fields);
  }

  /// Says `text` once.
  void note(const std::string& text) {
    if (noted.insert(text).second) report(options.progress, lines.source().name() + ": " + text);
  }

  /// Finds the row after a line that is not of the usual kind.
  bool next_unusual_row() {
    if (hollow_line == 0 && !split_next_row()) return false;
    hollow_line = hollow_lines.empty() ? 0 : hollow_lines.front();
    if (hollow_line != 0) hollow_lines.pop_front();
    return true;
  }

  bool split_next_row() {
    std::uint64_t blank_line = 0;
    for (std::string_view line; lines.next(line);) {
      if (blank_line != 0 && !is_filler(line)) blank_lines.add(std::exchange(blank_line, 0));

      if (separator == '*') line = without_root_prompt(line);
      if (is_filler(line)) {
        if (is_hollow_row(line)) {
          hollow_rows.add(lines.line_number());
          hollow_lines.push_back(lines.line_number());
        }
        if (values.size() == 1 && line.empty()) blank_line = lines.line_number();
        if (is_comment(trim(line))) check_header(line);
        continue;
      }
      if (leaves_quote_open(line) && !is_stray_quote(line)) lines.join_quoted(line);
      const std::string_view cut = without_remark(line);
      split_fields(cut, separator, fields);
      if (cut.size() < line.size() && fields.size() != values.size())
        split_fields(line, separator, fields);
      const bool may_be_header =
          std::ranges::none_of(fields, starts_as_number) || trim(line) == header_line;
      if (!may_be_header || !check_header(line)) return true;
    }
    hollow_lines.clear();
    report_missing_values();
    return false;
  }

  bool is_hollow_row(std::string_view line) {
    if (separator == '*' || !is_hollow(line)) return false;
    split_fields(line, separator, fields);
    return fields.size() > 1 || (values.size() == 1 && !trim(line).empty());
  }

  /// Whether `line` repeats the header. Throws if it is another one.
  bool check_header(std::string_view line) {
    const std::optional<Header> later = later_header(line);
    if (later && !later->same_as(header)) {
      throw InputError(fmt::format(
          "{}, line {}: a second header has {}, where the first has {}; joined tables need the "
          "same columns, order and units",
          lines.source().name(), lines.line_number(), later->list(), header.list()));
    }
    return later.has_value();
  }

  /// Joining two lines that are whole rows, as with ditto marks, would lose an event unseen.
  bool is_stray_quote(std::string_view& line) {
    const auto is_whole = [&](std::string_view text) {
      split_fields(text, separator, fields);
      return fields.size() == values.size();
    };
    std::string_view rest = lines.look_ahead(line);
    if (!is_whole(line)) return false;
    for (std::size_t left = lines_to_close_quote(rest); left > 0; --left) {
      const std::string_view next = rest.substr(0, rest.find('\n'));
      if (is_whole(next)) return true;
      rest.remove_prefix(std::min(next.size() + 1, rest.size()));
    }
    return false;
  }

  /// A spreadsheet's empty row looks the same as an event whose values are all missing.
  void report_missing_values() {
    if (hollow_rows.count > 0) {
      note(fmt::format("{} rows have no value at all; the first is line {}", hollow_rows.count,
                       hollow_rows.first));
    }
    if (blank_lines.count > 0) {
      note(
          fmt::format("the table has one column, and its empty lines, such as line {}, are no rows",
                      blank_lines.first));
    }
    for (const auto& [column, tally] : missing) {
      if (tally.count > 0 && tally.count == rows)
        note(describe(column) + " has no value in any row");
    }
  }

  /// "column 2 (e_sp)"
  [[nodiscard]] std::string describe(std::size_t column) const {
    if (const auto& conversion = lines.source().conversion())
      return "column " + printable(conversion->columns[column].leaf);
    const std::string name = printable(header.names[column].written);
    return fmt::format("column {}{}", column + unnamed_fields + 1,
                       name.empty() ? "" : " (" + name + ")");
  }

  std::optional<std::size_t> find_leaf(const std::string& name, const Conversion& conversion) {
    const bool asked_for = name_in_file(name, options) != name;
    if (conversion.ambiguous.contains(name) || (asked_for && conversion.unusable.contains(name)))
      throw missing_leaf(name, conversion, options, lines.source().name());
    const std::vector<std::size_t> found = header.matches(name);
    if (found.empty()) return std::nullopt;
    const std::string& leaf = conversion.columns[found.front()].leaf;
    if (!asked_for && ColumnName::of(leaf).key != ColumnName::of(name).key)
      note(fmt::format("{} is read from {}", name, printable(leaf)));
    return found.front();
  }

  std::optional<std::size_t> find(const std::string& name) {
    const auto& conversion = lines.source().conversion();
    if (conversion) return find_leaf(name, *conversion);
    const std::vector<std::size_t> found = columns_for(name, header, options);
    if (found.size() > 1) {
      throw InputError(fmt::format("{}: columns {} and {} could both be '{}'; the header has: {}",
                                   lines.source().name(), found[0] + 1, found[1] + 1, name,
                                   header.list()));
    }
    if (found.empty()) return std::nullopt;
    const std::string& theirs = name_in_file(name, options);
    if (!header.numbered && column_number(theirs) && header.names[found[0]].written != theirs)
      note(fmt::format("it has a header, so {} is {}", name, describe(found[0])));
    return found.front();
  }

  [[nodiscard]] bool has_all_fields() const {
    const std::size_t expected = header.names.size() + unnamed_fields;
    if (fields.size() >= expected) {
      return std::all_of(fields.begin() + static_cast<std::ptrdiff_t>(expected), fields.end(),
                         [](std::string_view f) { return f.empty() || f.starts_with('#'); });
    }
    return std::all_of(header.names.end() - static_cast<std::ptrdiff_t>(expected - fields.size()),
                       header.names.end(), [](const ColumnName& n) { return n.written.empty(); });
  }
};

TableReader::TableReader(const std::string& path, const std::vector<Layout>& layouts,
                         TableOptions options)
    : state_(std::make_unique<State>(path, layouts, std::move(options))) {}

TableReader::~TableReader() = default;

std::size_t TableReader::layout() const { return state_->layout; }

std::optional<std::size_t> TableReader::find(const std::string& name) const {
  State& s = *state_;
  const auto found = s.find(name);
  const auto& conversion = s.lines.source().conversion();
  if (found) {
    s.missing.try_emplace(*found);
  } else if (conversion && conversion->unusable.contains(name)) {
    s.note(conversion->unusable.at(name) + ", so it is passed over");
  } else if (const std::string& theirs = name_in_file(name, s.options); theirs != name) {
    s.note(
        fmt::format("there is no column '{}', so it is read without {}", printable(theirs), name));
  }
  return found;
}

std::size_t TableReader::column(const std::string& name) const {
  State& s = *state_;
  if (const auto found = s.find(name)) return s.missing.try_emplace(*found).first->first;
  if (const auto& conversion = s.lines.source().conversion())
    throw missing_leaf(name, *conversion, s.options, this->name());
  throw missing_column(name, s.header, s.options, this->name());
}

std::vector<std::string> TableReader::names() const {
  std::vector<std::string> all(state_->header.names.size());
  std::ranges::transform(state_->header.names, all.begin(), &ColumnName::bare);
  return all;
}

std::vector<std::string> TableReader::axis_titles() const {
  const auto& conversion = state_->lines.source().conversion();
  return conversion ? conversion->axis_titles : std::vector<std::string>{};
}

bool TableReader::row_is_hollow() const { return state_->hollow_line != 0; }

std::string TableReader::column_with(double value) const {
  for (const auto& [column, tally] : state_->missing) {
    try {
      const double own = number(column);
      if (own == value || (std::isnan(own) && std::isnan(value))) return state_->describe(column);
    } catch (const InputError&) {
      continue;  // A column that was looked up need not be one that is read.
    }
  }
  return {};
}

std::string TableReader::unit(std::size_t column) const {
  return state_->header.names[column].unit;
}

bool TableReader::next() {
  State& s = *state_;

  const std::size_t length = s.hollow_line != 0 ? 0
                                                : read_short_row(s.lines.upcoming(), s.separator,
                                                                 s.decimal_mark, s.values);
  s.short_row = length > 0;
  if (s.short_row) {
    s.lines.skip(length);
  } else if (!s.next_unusual_row()) {
    return false;
  }
  if (++s.rows % rows_per_report == 0)
    report(s.options.progress, fmt::format("{}: {} rows so far", name(), s.rows));
  return true;
}

double TableReader::number(std::size_t column) const {
  return state_->short_row ? state_->values[column + state_->unnamed_fields] : any_number(column);
}

double TableReader::any_number(std::size_t column) const {
  State& s = *state_;
  const auto counted = [&](double value) {
    if (std::isnan(value)) s.missing[column].add(line());
    return value;
  };
  if (row_is_hollow()) return counted(NAN);
  if (s.fields.size() != s.header.names.size() && !s.has_all_fields()) {
    throw InputError(fmt::format("{}: the row has {} fields, and the {} {}", where(),
                                 s.fields.size(), s.header.numbered ? "others" : "header",
                                 s.header.names.size()));
  }
  const std::size_t at = column + s.unnamed_fields;
  const std::string_view field = at < s.fields.size() ? s.fields[at] : std::string_view();
  if (double value = 0; s.decimal_mark == '.') {
    const auto [end, error] = std::from_chars(field.begin(), field.end(), value);
    if (end == field.end() && error == std::errc{}) return counted(value);
  }
  if (const auto value = parse_number(field, s.decimal_mark)) return counted(*value);
  const bool other_mark = field.find(s.decimal_mark == '.' ? ',' : '.') != std::string_view::npos;
  throw InputError(fmt::format(
      "{}, {}: '{}' is not a number{}", where(), s.describe(column), printable(field),
      other_mark
          ? fmt::format(" with the decimal mark '{}'; remove any separators of thousands, or "
                        "give the mark with `decimal_mark`",
                        s.decimal_mark)
          : ""));
}

std::string TableReader::where() const { return fmt::format("{}, line {}", name(), line()); }

std::uint64_t TableReader::line() const {
  return row_is_hollow() ? state_->hollow_line : state_->lines.line_number();
}

const std::string& TableReader::name() const { return state_->lines.source().name(); }

std::uint64_t TableReader::rows() const { return state_->rows; }

std::string TableReader::sha256() const { return state_->lines.source().sha256(); }

}  // namespace centmon
