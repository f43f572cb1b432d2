#pragma once

#include <memory>
#include <optional>
#include <string>

#include "centmon/online/network.hpp"
#include "transport/endpoint.hpp"
#include "transport/socket.hpp"

namespace centmon {

class Gatekeeper;

/// A ZeroMQ context, and the one place where sockets get their options and keys. Its sockets must
/// be closed before it is destroyed.
class Network {
 public:
  explicit Network(const NetworkOptions& options);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;
  ~Network();

  /// A socket that notices a dead peer, and does not hold up the end of the process.
  [[nodiscard]] Socket socket(zmq::socket_type type) const;

  /// Gives a socket its keys for this endpoint. Throws `InputError`.
  void prepare(Socket& socket, const Endpoint& endpoint, const std::string& server_key);

  /// Binds or connects, and returns the address with the port that was chosen. Throws `InputError`.
  static std::string attach(Socket& socket, const Endpoint& endpoint);

 private:
  void secure(Socket& socket, const Endpoint& endpoint, const std::string& server_key);

  std::optional<zmq::context_t> owned_;
  void* context_;
  Keys keys_;
  std::shared_ptr<Gatekeeper> gatekeeper_;
  std::string domain_;
};

}  // namespace centmon
