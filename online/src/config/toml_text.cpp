#include "config/toml_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "centmon/core/error.hpp"
#include "centmon/core/text.hpp"

namespace centmon {
namespace {

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

/// The length of the comment or string that `rest` starts with, up to a letter that is not safe.
std::size_t free_text(std::string_view rest) {
  if (rest.starts_with('#')) return std::min(rest.find('\n'), rest.size());
  const char quote = rest.front();
  const std::string end(rest.starts_with(std::string(3, quote)) ? 3 : 1, quote);
  for (std::size_t at = end.size(); at < rest.size(); ++at) {
    if (rest.substr(at).starts_with(end)) {
      // The last of up to five quotes in a row close a string of several lines.
      return end.size() == 1 ? at + 1
                             : std::min({rest.find_first_not_of(quote, at), at + 5, rest.size()});
    }
    if (rest[at] != '\\' || quote != '"') continue;
    at = std::min(rest.find_first_not_of(" \t\n", at + 1), rest.size());
    if (at < rest.size() && !is_ascii(rest[at])) return at;
  }
  return rest.size();
}

}  // namespace

std::string toml_text(std::string bytes) {
  constexpr std::string_view no_break_space = "\u00A0";
  std::string decoded;
  TextDecoder().decode(bytes, decoded);
  decoded = valid_utf8(decoded);
  std::string text;
  for (std::string_view rest = decoded; !rest.empty();) {
    if (rest.starts_with(no_break_space)) {
      text += ' ';
      rest.remove_prefix(no_break_space.size());
      continue;
    }
    if (!is_ascii(rest.front())) {
      throw InputError(fmt::format(
          "line {}: a key or a value without quotes must be plain ASCII, and '{}' is not",
          std::ranges::count(text, '\n') + 1, printable(rest.substr(0, rest.find('\n')))));
    }
    const std::size_t length =
        std::string_view("#'\"").find(rest.front()) == std::string_view::npos ? 1 : free_text(rest);
    text += rest.substr(0, length);
    rest.remove_prefix(length);
  }
  return text;
}

}  // namespace centmon
