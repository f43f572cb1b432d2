#include "daemon/outlet.hpp"

namespace centmon {
namespace {

Socket outlet_socket(Network& network, int queue_messages) {
  Socket socket = network.socket(zmq::socket_type::xpub);
  socket.set(zmq::sockopt::sndhwm, queue_messages);
  // Long enough for the last snapshot to leave, and short enough not to wait for a stalled peer.
  socket.set(zmq::sockopt::linger, 500);
  // A subscriber that has taken nothing for this many milliseconds is dropped, with its queue.
  socket.set(zmq::sockopt::tcp_maxrt, 60'000);
  // Nothing is kept for a proxy that is down: it would be stale when that is back.
  socket.set(zmq::sockopt::immediate, true);
  return socket;
}

}  // namespace

Outlet::Outlet(Network& network, const std::string& endpoint, int queue_messages)
    : Link(network, outlet_socket(network, queue_messages), Endpoint::parse(endpoint, Side::bind)) {
}

}  // namespace centmon
