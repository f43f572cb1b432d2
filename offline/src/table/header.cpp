#include "table/header.hpp"

#include <boost/algorithm/string/erase.hpp>

#include <algorithm>
#include <array>

#include "centmon/core/text.hpp"
#include "table/fields.hpp"
#include "table/number_rows.hpp"

namespace centmon {

namespace {

/// Units that need no brackets, since no column is likely to have such a name.
bool is_bare_unit(std::string_view word) {
  constexpr std::array<std::string_view, 5> units{"fm", "kev", "mev", "gev", "tev"};
  return std::ranges::find(units, lower_case(word)) != units.end();
}

/// The line with a tab for each run of two or more spaces; empty if it has none.
std::string with_tabs_for_gaps(std::string_view line) {
  std::string tabbed;
  for (auto gap = line.find("  "); gap != std::string_view::npos; gap = line.find("  ")) {
    (tabbed += line.substr(0, gap)) += '\t';
    line.remove_prefix(std::min(line.find_first_not_of(' ', gap), line.size()));
  }
  return tabbed.empty() ? tabbed : tabbed += line;
}

Header reading_of(std::string_view line, char separator) {
  std::vector<std::string_view> fields;
  split_fields(line, separator, fields);
  Header header{.separator = separator};
  std::vector<std::string> written;
  for (const std::string_view field : fields) {
    const bool lone_unit =
        separator == blanks && !written.empty() &&
        (field.starts_with('[') || field.starts_with('(') || is_bare_unit(field));
    if (lone_unit) {
      (written.back() += ' ') += field;
    } else {
      written.emplace_back(field);
    }
  }
  for (const std::string& name : written) header.names.push_back(ColumnName::of(name));
  return header;
}

void add_readings(std::string_view line, std::vector<Header>& found) {
  for (const char separator : {'\t', ';', ',', '|', '*', ':', blanks}) {
    if (separator == blanks || line.find(separator) != std::string_view::npos)
      found.push_back(reading_of(line, separator));
  }
  // Aligned columns whose names have spaces in them.
  if (const std::string tabbed = with_tabs_for_gaps(trim(line)); !tabbed.empty())
    found.push_back({.separator = blanks, .names = reading_of(tabbed, '\t').names});
  // One column, whose name has a space in it.
  found.push_back({.separator = ';', .names = {ColumnName::of(trim(line))}});
}

}  // namespace

ColumnName ColumnName::of(std::string_view written) {
  ColumnName name{.written = std::string(written)};
  const std::string decoded = valid_utf8(written);
  std::string_view text = decoded;
  if (const std::size_t end = text.find_first_of("[(/,"); end != std::string_view::npos) {
    std::string_view unit = trim(text.substr(end + 1));
    if (unit.ends_with(']') || unit.ends_with(')')) unit.remove_suffix(1);
    const bool leaf_type = text[end] == '/' && unit.size() == 1;
    if (!leaf_type) name.unit = printable(trim(unit));
    text = text.substr(0, end);
  }
  if (const std::size_t end = text.find_last_of(" _");
      end != std::string_view::npos && is_bare_unit(text.substr(end + 1))) {
    name.unit = text.substr(end + 1);
    text = text.substr(0, end);
    if (text.ends_with(" in") || text.ends_with("_in")) text.remove_suffix(3);
  }
  name.bare = trim(text);
  name.key = lower_case(text);
  std::erase_if(name.key,
                [](char c) { return std::string_view(" _-.{}$").find(c) != std::string::npos; });
  boost::algorithm::erase_all(name.key, "\u00A0");
  return name;
}

std::vector<Header> Header::readings(std::string_view line) {
  if (const std::string_view text = trim(line); is_comment(text))
    line = text.substr(std::min(text.find_first_not_of("#%!/"), text.size()));
  std::vector<Header> found;
  if (const std::string_view cut = without_remark(line); cut.size() < line.size())
    add_readings(cut, found);
  add_readings(line, found);
  return found;
}

bool Header::same_as(const Header& other) const {
  return std::ranges::equal(names, other.names, [](const ColumnName& a, const ColumnName& b) {
    return a.key == b.key && (a.unit == b.unit || a.unit.empty() || b.unit.empty());
  });
}

std::vector<std::size_t> Header::matches(std::string_view name) const {
  const ColumnName wanted = ColumnName::of(name);
  // What follows the name in "Event/tracks" or "tracks[1]" is no unit that may be left off.
  const bool has_part = (name.find('/') != std::string_view::npos && !is_bare_unit(wanted.unit)) ||
                        column_number(wanted.unit);
  std::vector<std::size_t> exact;
  std::vector<std::size_t> alike;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i].written == name || valid_utf8(names[i].written) == name) exact.push_back(i);
    if (!wanted.key.empty() && names[i].key == wanted.key &&
        (!has_part || lower_case(names[i].unit) == lower_case(wanted.unit)))
      alike.push_back(i);
  }
  return exact.empty() ? alike : exact;
}

std::string Header::list() const {
  constexpr std::size_t longest = 600;
  std::string text;
  for (const ColumnName& name : names) {
    if (!name.written.empty()) text += (text.empty() ? "" : ", ") + printable(name.written);
    if (text.size() > longest) return text + ", ...";
  }
  return text;
}

}  // namespace centmon
