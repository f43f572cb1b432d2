#pragma once

#include <memory>
#include <string>

#include "http/protocol.hpp"

namespace centmon::http {

/// Answers all clients on one thread. It gives no client a thread to hold, so a slow one delays
/// neither the others nor the end, and all of them together cannot take more than one core.
class Server {
 public:
  /// Listens at an `Address`. Throws `InputError` if that is wrong or in use.
  explicit Server(const std::string& address);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  /// With the port that was chosen.
  [[nodiscard]] const std::string& url() const;

  /// Until this, clients wait. The routes are called on the server's thread.
  void start(Site site);

 private:
  class Loop;
  std::unique_ptr<Loop> loop_;
};

}  // namespace centmon::http
