#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "transport/socket.hpp"

namespace centmon {

/// Answers ZeroMQ's question whether a client's key is allowed (ZAP, RFC 27). A context can have
/// only one such handler, so all users of a context share it, each under a domain of its own.
class Gatekeeper {
 public:
  static std::shared_ptr<Gatekeeper> of(void* context);

  explicit Gatekeeper(void* context);

  /// A new domain, whose sockets admit these public keys.
  std::string admit(std::vector<std::string> keys);
  void forget(const std::string& domain);

 private:
  void answer();

  Socket socket_;
  std::mutex mutex_;
  std::map<std::string, std::vector<std::string>> allowed_;
  unsigned domains_ = 0;
  std::jthread thread_;
};

}  // namespace centmon
