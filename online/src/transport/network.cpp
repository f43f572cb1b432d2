#include "transport/network.hpp"

#include <algorithm>

#include "centmon/core/error.hpp"
#include "transport/gatekeeper.hpp"
#include "transport/keys.hpp"

/// Defined only in the portable libraries.
extern "C" [[gnu::weak, gnu::visibility("hidden")]] const char centmon_own_zeromq;

namespace centmon {

Network::Network(const NetworkOptions& options)
    : context_(options.zmq_context != nullptr ? options.zmq_context : owned_.emplace().handle()),
      keys_(options.keys) {
  if (options.zmq_context != nullptr && &centmon_own_zeromq != nullptr) {
    throw InputError(
        "the portable libraries have a ZeroMQ of their own, and cannot use the host's context; "
        "give none, and use ipc:// for inproc://");
  }
  if (keys_.secret_key.empty() && (!keys_.allowed.empty() || !keys_.server_key.empty())) {
    throw InputError("other sides' public keys are of no use without this side's secret key");
  }
}

Network::~Network() {
  if (gatekeeper_) gatekeeper_->forget(domain_);
}

Socket Network::socket(zmq::socket_type type) const {
  Socket socket(context_, type);
  // TCP's keepalive, not ZeroMQ's heartbeats, which can abort a process whose queue is full.
  socket.set(zmq::sockopt::tcp_keepalive, 1);
  socket.set(zmq::sockopt::tcp_keepalive_idle, 5);
  socket.set(zmq::sockopt::tcp_keepalive_intvl, 2);
  socket.set(zmq::sockopt::tcp_keepalive_cnt, 3);
  socket.set(zmq::sockopt::connect_timeout, 3000);
  // Only subscriptions and commands come back on most sockets. Those that take data raise this.
  socket.set(zmq::sockopt::maxmsgsize, std::int64_t{4096});
  return socket;
}

void Network::secure(Socket& socket, const Endpoint& endpoint, const std::string& server_key) {
  const std::string secret = read_secret_key(keys_.secret_key);
  if (endpoint.side == Side::connect) {
    const std::string& path = server_key.empty() ? keys_.server_key : server_key;
    if (path.empty())
      throw InputError("to connect to " + endpoint.address +
                       " with keys, its public key is needed as the server key");
    socket.set(zmq::sockopt::curve_serverkey, read_public_key(path));
    socket.set(zmq::sockopt::curve_publickey, public_key_of(secret));
  } else {
    // CURVE alone encrypts, but admits anyone.
    if (keys_.allowed.empty())
      throw InputError("to bind " + endpoint.address +
                       " with keys, at least one allowed client is needed");
    if (!gatekeeper_) {
      std::vector<std::string> allowed(keys_.allowed.size());
      std::ranges::transform(keys_.allowed, allowed.begin(), read_public_key);
      gatekeeper_ = Gatekeeper::of(context_);
      domain_ = gatekeeper_->admit(std::move(allowed));
    }
    socket.set(zmq::sockopt::zap_domain, domain_);
    socket.set(zmq::sockopt::curve_server, true);
  }
  socket.set(zmq::sockopt::curve_secretkey, secret);
}

void Network::prepare(Socket& socket, const Endpoint& endpoint, const std::string& server_key) {
  if (!server_key.empty() && keys_.secret_key.empty()) {
    throw InputError("the server key of " + endpoint.address +
                     " is of no use without this side's secret key");
  }
  if (!keys_.secret_key.empty() && !endpoint.is_inproc()) secure(socket, endpoint, server_key);
}

std::string Network::attach(Socket& socket, const Endpoint& endpoint) {
  socket.set(zmq::sockopt::ipv6, endpoint.address.find('[') != std::string::npos);
  try {
    if (endpoint.side == Side::connect) {
      socket.connect(endpoint.address);
      return endpoint.address;
    }
    endpoint.require_free_path();
    socket.bind(endpoint.address);
    return socket.get(zmq::sockopt::last_endpoint);
  } catch (const zmq::error_t& error) {
    throw InputError((endpoint.side == Side::bind ? "cannot bind " : "cannot connect to ") +
                     endpoint.address + ": " + error.what());
  }
}

}  // namespace centmon
