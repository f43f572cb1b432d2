#include "http/request_fields.hpp"

#include <algorithm>
#include <charconv>
#include <vector>

namespace centmon::http {
namespace {

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

/// The parts between the separators, without the white space round them.
std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    std::string_view part = text.substr(start, end - start);
    part.remove_prefix(std::min(part.find_first_not_of(" \t"), part.size()));
    parts.push_back(part.substr(0, part.find_last_not_of(" \t") + 1));
    start = end + 1;
  }
  return parts;
}

std::optional<std::string> decoded(std::string_view segment) {
  std::string text;
  for (std::size_t i = 0; i < segment.size(); ++i) {
    if (segment[i] != '%') {
      text += segment[i];
      continue;
    }
    const std::string_view digits = segment.substr(i + 1, 2);
    unsigned char byte = 0;
    if (digits.size() < 2 ||
        std::from_chars(digits.begin(), digits.end(), byte, 16).ptr != digits.end())
      return std::nullopt;
    // An encoded slash is a part of a name, and no name of ours has one, or a zero.
    text +=
        byte == '/' || byte == 0 ? segment.substr(i, 3) : std::string(1, static_cast<char>(byte));
    i += 2;
  }
  return text;
}

}  // namespace

std::optional<Target> parse_target(std::string_view target) {
  Target result;
  target = target.substr(0, target.find('?'));
  if (!target.starts_with('/')) {
    const std::size_t colon = target.find("://");
    const std::string scheme = lower_case(target.substr(0, colon));
    if (colon == std::string_view::npos || (scheme != "http" && scheme != "https"))
      return std::nullopt;
    target.remove_prefix(colon + 3);
    const std::string& authority = result.authority.emplace(target.substr(0, target.find('/')));
    if (authority.empty() || authority.find('@') != std::string::npos) return std::nullopt;
    target.remove_prefix(authority.size());
  }
  for (const std::string_view segment : split(target.substr(target.empty() ? 0 : 1), '/')) {
    const std::optional<std::string> name = decoded(segment);
    if (!name) return std::nullopt;
    result.path += '/' + *name;
  }
  return result;
}

std::string host_of(std::string_view authority) {
  std::string host = lower_case(authority.substr(0, authority.find(':', authority.rfind(']') + 1)));
  if (host.ends_with('.')) host.pop_back();
  return host;
}

bool accepts_gzip(std::string_view codings) {
  bool by_wildcard = false;
  const std::string list = lower_case(codings);
  for (const std::string_view item : split(list, ',')) {
    const std::vector<std::string_view> parts = split(item, ';');
    const bool refused = std::ranges::any_of(parts, [](std::string_view part) {
      return part.starts_with("q=") && part.find_first_not_of("0.", 2) == std::string_view::npos;
    });
    if (parts[0] == "gzip" || parts[0] == "x-gzip") return !refused;
    if (parts[0] == "*") by_wildcard = !refused;
  }
  return by_wildcard;
}

bool knows_tag(std::string_view tags, std::string_view tag) {
  const std::string quoted = '"' + std::string(tag) + '"';
  return std::ranges::any_of(split(tags, ','), [&](std::string_view known) {
    return known == "*" || known.substr(known.starts_with("W/") ? 2 : 0) == quoted;
  });
}

}  // namespace centmon::http
