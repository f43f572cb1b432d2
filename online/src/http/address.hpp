#pragma once

#include <cstdint>
#include <string>

#include "centmon/core/error.hpp"

namespace centmon::http {

/// Where a server listens.
struct Address {
  std::string host;
  std::uint16_t port = 0;

  /// Takes HOST:PORT. Without a host it is loopback, and the host `*` is every interface. The port
  /// 0 or `*` is any free one. Throws `InputError` for any other form.
  static Address parse(const std::string& text);

  /// What to type into a browser. `host` must be in numbers.
  [[nodiscard]] std::string url() const;
};

InputError cannot_serve(const std::string& address, const std::string& cause);

}  // namespace centmon::http
