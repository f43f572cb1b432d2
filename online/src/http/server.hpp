#pragma once

#include <thread>

#include "http/listener.hpp"
#include "http/protocol.hpp"

namespace centmon::http {

/// Answers all clients on one thread. It gives no client a thread to hold, so a slow one delays
/// neither the others nor the end, and all of them together cannot take more than one core.
class Server {
 public:
  /// The routes are called on that thread.
  Server(Descriptor listener, Site site);

 private:
  void serve(const std::stop_token& stop) const;

  Descriptor listener_;
  Descriptor wake_;
  Site site_;
  std::jthread thread_;
};

}  // namespace centmon::http
