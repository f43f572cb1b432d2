#pragma once

#include <thread>

#include "http/document.hpp"
#include "http/listener.hpp"

namespace centmon::http {

/// Answers all clients on one thread. It gives no client a thread to hold, so a slow one delays
/// neither the others nor the end, and all of them together cannot take more than one core.
class Server {
 public:
  /// `routes` is called on that thread.
  Server(Descriptor listener, Routes routes);

 private:
  void serve(const std::stop_token& stop) const;

  Descriptor listener_;
  Descriptor wake_;
  Routes routes_;
  std::jthread thread_;
};

}  // namespace centmon::http
