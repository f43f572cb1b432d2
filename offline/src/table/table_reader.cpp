#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "centmon/core/error.hpp"
#include "centmon/offline/table.hpp"
#include "table/fields.hpp"
#include "table/form.hpp"
#include "table/short_row.hpp"

namespace centmon {
namespace {

constexpr std::uint64_t rows_per_report = 2'000'000;

std::vector<std::string> names_in_file(const TableOptions& options) {
  std::vector<std::string> names;
  names.reserve(options.columns.size());
  for (const auto& [ours, theirs] : options.columns) names.push_back(theirs);
  return names;
}

bool starts_as_number(std::string_view field) {
  return field.substr(0, 1).find_first_of("0123456789+-.") == 0;
}

}  // namespace

struct TableReader::State : TableForm {
  LineReader lines;
  TableOptions options;
  std::vector<std::string_view> fields;
  /// The present row is in `values`, and not in `fields`.
  bool short_row = false;
  std::vector<double> values;
  std::uint64_t rows = 0;
  std::uint64_t hollow_rows = 0;
  std::uint64_t first_hollow_line = 0;

  State(const std::string& path, const std::vector<Layout>& layouts, TableOptions given)
      : lines(path, names_in_file(given)), options(std::move(given)) {
    TableForm::operator=(TableForm::read(lines, layouts, options));
    values.resize(header.names.size() + unnamed_fields);
  }

  bool split_next_row() {
    for (std::string_view line; lines.next(line);) {
      if (split_plain_row(line, separator, fields)) return true;
      if (separator == '*') line = without_root_prompt(line);
      if (is_filler(line)) {
        if (separator != '*' && is_hollow(line) && hollow_rows++ == 0)
          first_hollow_line = lines.line_number();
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
    report_hollow_rows();
    return false;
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
  void report_hollow_rows() {
    if (hollow_rows == 0) return;
    report(options.progress,
           fmt::format("{}: {} rows have no value at all, and are taken for empty lines; the first "
                       "is line {}",
                       lines.source().name(), std::exchange(hollow_rows, 0), first_hollow_line));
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
  const std::vector<std::size_t> found = columns_for(name, state_->header, state_->options);
  if (found.size() > 1) {
    throw InputError(fmt::format("{}: columns {} and {} could both be '{}'; the header has: {}",
                                 this->name(), found[0] + 1, found[1] + 1, name,
                                 state_->header.list()));
  }
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::size_t TableReader::column(const std::string& name) const {
  if (const auto found = find(name)) return *found;
  throw missing_column(name, state_->header, state_->options, this->name());
}

std::string TableReader::unit(std::size_t column) const {
  return state_->header.names[column].unit;
}

bool TableReader::next() {
  State& s = *state_;
  const std::size_t length =
      read_short_row(s.lines.upcoming(), s.separator, s.decimal_mark, s.values);
  s.short_row = length > 0;
  if (s.short_row) {
    s.lines.skip(length);
  } else if (!s.split_next_row()) {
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
  const State& s = *state_;
  if (s.fields.size() != s.header.names.size() && !s.has_all_fields()) {
    throw InputError(fmt::format("{}: the row has {} fields, and the header {}", where(),
                                 s.fields.size(), s.header.names.size()));
  }
  const std::size_t at = column + s.unnamed_fields;
  const std::string_view field = at < s.fields.size() ? s.fields[at] : std::string_view();
  if (double value = 0; s.decimal_mark == '.') {
    const auto [end, error] = std::from_chars(field.begin(), field.end(), value);
    if (end == field.end() && error == std::errc{}) return value;
  }
  if (const auto value = parse_number(field, s.decimal_mark)) return *value;
  const bool other_mark = field.find(s.decimal_mark == '.' ? ',' : '.') != std::string_view::npos;
  throw InputError(fmt::format(
      "{}, column {} ({}): '{}' is not a number{}", where(), at + 1,
      printable(s.header.names[column].written), printable(field),
      other_mark
          ? fmt::format(" with the decimal mark '{}'; remove any separators of thousands, or "
                        "give the mark with --decimal",
                        s.decimal_mark)
          : ""));
}

std::string TableReader::where() const { return fmt::format("{}, line {}", name(), line()); }

std::uint64_t TableReader::line() const { return state_->lines.line_number(); }

const std::string& TableReader::name() const { return state_->lines.source().name(); }

std::uint64_t TableReader::rows() const { return state_->rows; }

std::string TableReader::sha256() const { return state_->lines.source().sha256(); }

}  // namespace centmon
