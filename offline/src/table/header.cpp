#include "table/header.hpp"

#include <algorithm>

#include "centmon/core/text.hpp"
#include "table/fields.hpp"

namespace centmon {

ColumnName ColumnName::of(std::string_view written) {
  ColumnName name{.written = std::string(written)};
  const std::size_t end = std::min(written.find_first_of("[(/,"), written.size());
  if (end < written.size()) {
    std::string_view unit = trim(written.substr(end + 1));
    if (unit.ends_with(']') || unit.ends_with(')')) unit.remove_suffix(1);
    const bool leaf_type = written[end] == '/' && unit.size() == 1;
    if (!leaf_type) name.unit = printable(trim(unit));
  }
  for (const char c : written.substr(0, end)) {
    if (c >= 'A' && c <= 'Z') {
      name.key += static_cast<char>(c - 'A' + 'a');
    } else if (std::string_view(" _-.").find(c) == std::string_view::npos) {
      name.key += c;
    }
  }
  constexpr std::string_view no_break_space = "\u00A0";
  for (auto at = name.key.find(no_break_space); at != std::string::npos;
       at = name.key.find(no_break_space)) {
    name.key.erase(at, no_break_space.size());
  }
  return name;
}

std::vector<Header> Header::readings(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of("#%"), line.size()));
  std::vector<Header> found;
  std::vector<std::string_view> fields;
  for (const char separator : {'\t', ';', ',', '|', '*', ':', blanks}) {
    if (separator != blanks && line.find(separator) == std::string_view::npos) continue;
    split_fields(line, separator, fields);
    Header header{.separator = separator};
    for (const std::string_view field : fields) {
      const bool lone_unit = separator == blanks && !header.names.empty() &&
                             (field.starts_with('[') || field.starts_with('('));
      if (lone_unit) {
        header.names.back() =
            ColumnName::of(header.names.back().written + " " + std::string(field));
      } else {
        header.names.push_back(ColumnName::of(field));
      }
    }
    found.push_back(std::move(header));
  }
  // One column, whose name has a space in it.
  found.push_back({.separator = ';', .names = {ColumnName::of(trim(line))}});
  return found;
}

std::vector<std::size_t> Header::matches(std::string_view name) const {
  const std::string key = ColumnName::of(name).key;
  std::vector<std::size_t> exact;
  std::vector<std::size_t> alike;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i].written == name || valid_utf8(names[i].written) == name) exact.push_back(i);
    if (!key.empty() && names[i].key == key) alike.push_back(i);
  }
  return exact.empty() ? alike : exact;
}

std::string Header::list() const {
  std::string text;
  for (const ColumnName& name : names) {
    if (!name.written.empty()) text += (text.empty() ? "" : ", ") + name.written;
  }
  return printable(text);
}

}  // namespace centmon
