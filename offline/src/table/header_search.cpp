#include "table/header_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "table/fields.hpp"
#include "table/number_rows.hpp"

namespace centmon {
namespace {

constexpr std::uint64_t most_lines_above_header = 10'000;

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

bool has_no_word(std::string_view line) {
  return line.find_first_not_of(" \t,;|*\"+-.0123456789eEdD") == std::string_view::npos;
}

class HeaderSearch {
 public:
  HeaderSearch(LineReader& lines, const std::vector<TableReader::Layout>& layouts,
               const TableOptions& options, TableForm& form)
      : lines_(&lines), layouts_(&layouts), options_(&options), form_(&form) {}

  /// Titles and comments may mention the columns, so of the lines above the first row, the last
  /// that names them all is the header.
  void run() {
    std::uint64_t rows_above = 0;
    bool first = true;
    for (std::string_view line;
         lines_->line_number() < most_lines_above_header && lines_->next(line);) {
      const bool filler = is_filler(line);
      if (!filler && is_row(line, std::exchange(first, false))) {
        if (rows_above++ > 0 || header_follows()) continue;
        lines_->put_back(line);
        take_numbered_columns();
        return;
      }
      if (!filler && leaves_quote_open(line)) lines_->join_quoted(line);
      if (take_header(line)) {
        if (rows_above > 0) {
          note(fmt::format("{} lines of numbers above the header, which is line {}, are left out",
                           rows_above, lines_->line_number()));
        }
        return;
      }
      if (!filler || (is_comment(trim(line)) && !above_is_text_)) {
        above_ = line;
        above_is_text_ = !filler;
      }
    }
    if (closest_score_ < 0) throw InputError(name() + ": the file has no table in it");
    throw missing_column(lacking_, closest_, *options_, name());
  }

 private:
  [[nodiscard]] const std::string& name() const { return lines_->source().name(); }
  void note(const std::string& text) const { report(options_->progress, name() + ": " + text); }

  [[nodiscard]] auto named_in(const Header& header) const {
    return [this, &header](const std::string& column) {
      return !columns_for(column, header, *options_).empty();
    };
  }

  bool is_row(std::string_view& line, bool first) {
    const std::vector<std::string_view> below = first_rows(lines_->look_ahead(line), 1);
    if (first && is_pandas_header(line) && (trim(line) != "0" || names_a_layout(line, true))) {
      note("the first row counts from 0, so it is taken for pandas' names of the columns");
      return false;
    }
    if (!has_no_word(line) && names_a_layout(line, false)) return false;
    const std::string_view next = below.empty() ? "" : below.front();
    return is_row_of_numbers(line, next) || (is_spoilt_row(line, next) && !asks_beyond(next));
  }

  /// Whether a number in the options can only be a name, since `row` has fewer fields.
  [[nodiscard]] bool asks_beyond(std::string_view row) const {
    const std::size_t fields = RowShape::of({row}, options_->decimal_mark).fields;
    return std::ranges::any_of(options_->columns, [&](const auto& names) {
      return column_number(names.second).value_or(0) > fields;
    });
  }

  [[nodiscard]] bool names_a_layout(std::string_view line, bool numbers_are_names) const {
    return std::ranges::any_of(Header::readings(line), [&](Header reading) {
      reading.numbers_are_names = numbers_are_names;
      return std::ranges::any_of(*layouts_, [&](const TableReader::Layout& layout) {
        return std::ranges::all_of(layout, named_in(reading));
      });
    });
  }

  /// A title may be numbers too, such as a run's or a count of the rows.
  [[nodiscard]] bool header_follows() const {
    std::string_view text = lines_->upcoming();
    while (!text.empty()) {
      const std::string_view line = take_line(text);
      if (!has_no_word(line) && names_a_layout(line, false)) return true;
    }
    return false;
  }

  bool take_header(std::string_view line) {
    for (Header& reading : Header::readings(line)) {
      // "# 3 columns" does not name a column 3.
      reading.numbers_are_names = !is_filler(line);
      for (std::size_t i = 0; i < layouts_->size(); ++i) {
        const TableReader::Layout& layout = (*layouts_)[i];
        const auto absent = std::ranges::find_if_not(layout, named_in(reading));
        if (absent == layout.end() && !names_by_a_stray_number(layout, reading) &&
            !names_follow(layout, is_filler(line) ? reading.names.size() : 0)) {
          form_->header = reading;
          form_->header_line = trim(line);
          form_->layout = i;
          return true;
        }
        const std::ptrdiff_t score = std::ranges::count_if(layout, named_in(reading));
        if (absent != layout.end() && (score > 0 || !is_filler(line)) && score > closest_score_) {
          closest_score_ = score;
          closest_ = reading;
          lacking_ = *absent;
        }
      }
    }
    return false;
  }

  /// As the title "Run 3" would with `columns = n_hits=3`. A header of channels, such as
  /// "run,1,2,3", has more numbers than one.
  [[nodiscard]] bool names_by_a_stray_number(const TableReader::Layout& layout,
                                             const Header& reading) const {
    const auto is_number = [](const ColumnName& c) { return column_number(c.written).has_value(); };
    const bool uses_number = std::ranges::any_of(layout, [&](const std::string& column) {
      return is_number(reading.names[columns_for(column, reading, *options_).front()]);
    });
    if (!uses_number || std::ranges::all_of(reading.names, is_number)) return false;
    const RowShape below = RowShape::of(first_rows(lines_->upcoming(), 20), options_->decimal_mark);
    return below.fields != reading.names.size() ||
           (reading.separator == blanks && std::ranges::count_if(reading.names, is_number) < 2);
  }

  /// Whether another line that names all of `columns` comes before the next row of numbers. A
  /// comment counts only if it has no more words than `most_in_comment`.
  [[nodiscard]] bool names_follow(const TableReader::Layout& columns,
                                  std::size_t most_in_comment) const {
    constexpr int most_lines = 50;
    std::string_view text = lines_->upcoming();
    for (int count = 0; count < most_lines && !text.empty(); ++count) {
      const std::string_view line = take_line(text);
      const bool comment = is_filler(line);
      if (!comment && has_no_word(line)) break;
      for (Header& reading : Header::readings(line)) {
        if (comment && reading.names.size() > most_in_comment) continue;
        reading.numbers_are_names = false;
        if (std::ranges::all_of(columns, named_in(reading))) return true;
      }
    }
    return false;
  }

  /// No line named the columns, so the options must number them. The line above the rows may still
  /// name some of them, and give units.
  void take_numbered_columns() {
    const RowShape shape = RowShape::of(first_rows(lines_->upcoming()), options_->decimal_mark);
    skip_to(shape);
    Header header{.separator = shape.separator, .names = std::vector<ColumnName>(shape.fields)};
    for (const Header& reading : Header::readings(above_)) {
      if (above_.empty() || reading.names.size() != shape.fields) continue;
      header = reading;
      form_->header_line = trim(above_);
      break;
    }
    header.numbered = true;
    header.numbers_are_names = false;
    for (std::size_t i = 0; i < layouts_->size(); ++i) {
      if (!std::ranges::all_of((*layouts_)[i], named_in(header))) continue;
      form_->header = header;
      form_->separator = shape.separator;
      form_->layout = i;
      note(fmt::format("the columns are taken by number: it has {}, and its first row is line {}{}",
                       shape.fields, lines_->line_number() + 1,
                       above_is_text_ ? ", under '" + printable(trim(above_)) + "'" : ""));
      return;
    }
    const auto given = [&](const TableReader::Layout& layout) {
      return std::ranges::count_if(layout, named_in(header));
    };
    // With names, the closest reading tells more: R's have a field fewer than the rows.
    if (closest_score_ > 0 ||
        (form_->header_line.empty() && above_is_text_ &&
         closest_.names.size() + 1 == shape.fields && closest_.names.size() > 1))
      throw missing_column(lacking_, closest_, *options_, name());
    const TableReader::Layout& layout = *std::ranges::max_element(*layouts_, {}, given);
    throw missing_column(*std::ranges::find_if_not(layout, named_in(header)), header, *options_,
                         name());
  }

  /// Passes over lines of numbers that are not like the rows, such as a count of them.
  void skip_to(RowShape shape) {
    for (std::string_view line; lines_->next(line);) {
      if (is_filler(line)) continue;
      if (shape.fits(line) || shape.fields == 1) {
        lines_->put_back(line);
        return;
      }
      note(fmt::format("line {} does not have the rows' {} fields, and is taken for a title",
                       lines_->line_number(), shape.fields));
    }
  }

  LineReader* lines_;
  const std::vector<TableReader::Layout>* layouts_;
  const TableOptions* options_;
  TableForm* form_;
  Header closest_;
  std::string lacking_;
  std::ptrdiff_t closest_score_ = -1;
  /// The last line of text; or, if there was none, the last comment.
  std::string above_;
  bool above_is_text_ = false;
};

}  // namespace

void find_header(LineReader& lines, const std::vector<TableReader::Layout>& layouts,
                 const TableOptions& options, TableForm& form) {
  HeaderSearch(lines, layouts, options, form).run();
}

std::vector<std::string_view> first_rows(std::string_view text, std::size_t enough) {
  std::vector<std::string_view> rows;
  while (!text.empty() && rows.size() < enough) {
    const bool whole = text.find('\n') != std::string_view::npos || rows.empty();
    const std::string_view line = take_line(text);
    if (whole && !is_filler(line)) rows.push_back(line);
  }
  return rows;
}

}  // namespace centmon
