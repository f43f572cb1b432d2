#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace centmon {

/// As a separator, it stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

/// Without the spaces at either end, no-break spaces and byte-order marks included.
std::string_view trim(std::string_view text);

/// Cuts `line` at `separator`, except inside quotes. The fields are trimmed and unquoted.
void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields);

/// Of ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);

/// Whether a trimmed line starts with `#`, `%`, `!` or `//`, and not with a spreadsheet's error.
bool is_comment(std::string_view line);

/// Without a remark at its end, as in "1 2 # late".
std::string_view without_remark(std::string_view line);

/// Whether a line holds no row: it is blank, a comment, or only separators or a rule.
bool is_filler(std::string_view line);

/// Whether a filler stands in the place of a row: it has separators, empty quotes, or the stars of
/// a Fortran format that was too narrow.
bool is_hollow(std::string_view line);

/// Without what ROOT's terminal adds to the output of `TTree::Scan`.
std::string_view without_root_prompt(std::string_view line);

/// Whether a quoted field starts in `line` and does not end there.
bool leaves_quote_open(std::string_view line);

/// `text` starts inside a quoted field. How many of its lines belong to that field's row; 0 if the
/// quote is never closed as a field's must be.
std::size_t lines_to_close_quote(std::string_view text);

/// A number with `decimal_mark`, in any form that spreadsheets and Fortran write. NaN for an empty
/// field or a word for a missing value.
std::optional<double> parse_number(std::string_view field, char decimal_mark);

/// Whether a field looks like "1,234" or "1.234", where `mark` may group thousands.
bool may_group_thousands(std::string_view field, char mark);

/// The decimal mark that `field` must have if it is a number; none for "12", or for "1,234", whose
/// comma may group thousands.
std::optional<char> evident_decimal_mark(std::string_view field);

}  // namespace centmon
