#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "centmon/core/error.hpp"
#include "centmon/offline/table.hpp"
#include "table/fields.hpp"
#include "table/header.hpp"
#include "table/line_reader.hpp"
#include "table/short_row.hpp"

namespace centmon {
namespace {

constexpr std::uint64_t most_lines_above_header = 10'000;
constexpr std::uint64_t rows_per_report = 2'000'000;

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

std::vector<std::string> names_in_file(const TableOptions& options) {
  std::vector<std::string> names;
  names.reserve(options.columns.size());
  for (const auto& [ours, theirs] : options.columns) names.push_back(theirs);
  return names;
}

/// Only what cannot be an event's value counts, so that a bad first row is not taken for units.
bool is_unit(std::string_view field) {
  constexpr std::array<std::string_view, 9> bare{"-",   "fm",  "keV", "MeV", "GeV",
                                                 "TeV", "MIP", "ADC", "a.u."};
  return field.starts_with('[') || field.starts_with('(') ||
         std::ranges::find(bare, field) != bare.end();
}

}  // namespace

struct TableReader::State {
  LineReader lines;
  TableOptions options;
  Header header;
  std::string header_line;
  std::size_t layout = 0;
  char separator = ',';
  char decimal_mark = '.';
  /// R writes each row's name in front, and no heading for it.
  std::size_t unnamed_fields = 0;
  std::vector<std::string_view> fields;
  /// The present row is in `values`, and not in `fields`.
  bool short_row = false;
  std::vector<double> values;
  std::uint64_t rows = 0;

  State(const std::string& path, TableOptions given)
      : lines(path, names_in_file(given)), options(std::move(given)) {}

  [[nodiscard]] const std::string& name_in_file(const std::string& name) const {
    const auto mapped = options.columns.find(name);
    return mapped == options.columns.end() ? name : mapped->second;
  }

  /// One `--column` serves all files of a command, so a file may have either name.
  [[nodiscard]] std::vector<std::size_t> matches(const Header& in, const std::string& name) const {
    const std::vector<std::size_t> found = in.matches(name_in_file(name));
    return found.empty() ? in.matches(name) : found;
  }

  [[nodiscard]] InputError missing(const Header& in, const std::string& name) const {
    return InputError(fmt::format(
        "{}: there is no column '{}'; the header has: {}. If it has another name, give --column "
        "{}=NAME",
        lines.source().name(), printable(name_in_file(name)), in.list(), name));
  }

  /// Titles and comments may mention the columns, so of the lines above the first row, the last
  /// that names them all is the header.
  void find_header(const std::vector<Layout>& layouts) {
    Header closest;
    std::string lacking;
    std::ptrdiff_t closest_score = -1;
    for (std::string_view line;
         lines.line_number() < most_lines_above_header && lines.next(line);) {
      for (const Header& reading : Header::readings(line)) {
        for (std::size_t i = 0; i < layouts.size(); ++i) {
          const auto named = [&](const std::string& name) {
            return !matches(reading, name).empty();
          };
          const auto absent = std::ranges::find_if_not(layouts[i], named);
          if (absent == layouts[i].end() &&
              !names_follow(layouts[i], is_filler(line) ? reading.names.size() : 0)) {
            header = reading;
            header_line = line;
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
    throw missing(closest, lacking);
  }

  /// Whether another line that names all of `columns` comes before the next row of numbers. A
  /// comment counts only if it has no more words than `most_in_comment`.
  [[nodiscard]] bool names_follow(const Layout& columns, std::size_t most_in_comment) const {
    constexpr int most_lines = 50;
    std::string_view text = lines.upcoming();
    for (int count = 0; count < most_lines && !text.empty(); ++count) {
      const std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(line.size() + 1, text.size()));
      const bool comment = is_filler(line);
      for (const Header& reading : Header::readings(line)) {
        if (comment && reading.names.size() > most_in_comment) continue;
        const auto named = [&](const std::string& name) { return !matches(reading, name).empty(); };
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
    const bool whole = !fields.front().empty() &&
                       fields.front().find_first_not_of("0123456789") == std::string_view::npos;
    return whole && !fields.back().empty() && (row.starts_with('"') || candidate != ',');
  }

  void find_decimal_mark(const std::vector<std::string_view>& sample) {
    std::size_t points = 0;
    std::size_t commas = 0;
    for (const std::string_view row : sample) {
      split_fields(row, separator, fields);
      for (const std::string_view field : fields) {
        if (const auto mark = evident_decimal_mark(field)) ++(*mark == '.' ? points : commas);
      }
    }
    const bool comma = commas > points || (separator == ';' && points == 0);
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

  bool split_next_row() {
    for (std::string_view line; lines.next(line);) {
      if (split_plain_row(line, separator, fields)) return true;
      // Joined files repeat the header.
      if (is_filler(line) || line == header_line) continue;
      split_fields(line, separator, fields);
      return true;
    }
    return false;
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
    : state_(std::make_unique<State>(path, std::move(options))) {
  state_->find_header(layouts);
  const std::vector<std::string_view> sample = first_rows(state_->lines.upcoming());
  state_->find_separator(sample);
  state_->find_decimal_mark(sample);
  state_->take_units(sample);
  state_->values.resize(state_->header.names.size() + state_->unnamed_fields);
}

TableReader::~TableReader() = default;

std::size_t TableReader::layout() const { return state_->layout; }

std::optional<std::size_t> TableReader::find(const std::string& name) const {
  const std::vector<std::size_t> found = state_->matches(state_->header, name);
  if (found.size() > 1) {
    throw InputError(fmt::format("{}: columns {} and {} could both be '{}'; the header has: {}",
                                 this->name(), found[0] + 1, found[1] + 1, name,
                                 state_->header.list()));
  }
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::size_t TableReader::column(const std::string& name) const {
  if (const auto found = find(name)) return *found;
  throw state_->missing(state_->header, name);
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
