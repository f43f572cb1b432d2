#pragma once

// HTTP/1.1 for a site that is only read: from a request's bytes to an answer's.

#include <cstddef>
#include <optional>
#include <vector>

#include "http/document.hpp"

namespace centmon::http {

inline constexpr std::size_t largest_request = 16384;

struct Site {
  Routes routes;
  /// If not empty, a request for any other host is refused. They are as `host_of` gives them.
  std::vector<std::string> hosts;
};

struct Answer {
  std::string head;
  /// Points into `document`.
  std::string_view body;
  /// Null if the routes have said "not yet". The request is then still in `received`.
  std::shared_ptr<Document> document;
  bool keep_alive = false;
};

/// Answers the first request in `received`, and takes it from there. Nothing if it is not whole
/// yet.
std::optional<Answer> answer_request(std::string& received, const Site& site);

/// An answer after which the connection ends.
Answer refuse(int status, const std::string& reason);

}  // namespace centmon::http
