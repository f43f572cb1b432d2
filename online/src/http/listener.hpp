#pragma once

#include <string>

#include "system/descriptor.hpp"

namespace centmon::http {

/// A listening socket.
struct Listener {
  Descriptor socket;
  /// What to type into a browser, with the port that was chosen.
  std::string url;

  /// Takes HOST:PORT. Without a host it is loopback, and the host `*` is every interface. The port
  /// 0 or `*` is any free one. Throws `InputError` if the address is wrong or in use.
  static Listener open(const std::string& address);
};

}  // namespace centmon::http
