#pragma once

// The parts of a request that RFC 9110 and RFC 9112 give a grammar of their own.

#include <optional>
#include <string>
#include <string_view>

namespace centmon::http {

struct Target {
  /// Decoded, and without the query.
  std::string path;
  /// Of the absolute form, in which it takes the place of `Host`.
  std::optional<std::string> authority;
};

/// Nothing if it is in neither the origin form nor the absolute form (RFC 9112, 3.2).
std::optional<Target> parse_target(std::string_view target);

/// In lower case, and without the port and a final dot.
std::string host_of(std::string_view authority);

/// By the list of an `Accept-Encoding` (RFC 9110, 12.5.3).
bool accepts_gzip(std::string_view codings);

/// By the list of an `If-None-Match`, which compares weakly (RFC 9110, 13.1.2).
bool knows_tag(std::string_view tags, std::string_view tag);

}  // namespace centmon::http
