#include "daemon/outlet.hpp"

namespace centmon {

Outlet::Outlet(Network& network, const std::string& endpoint, int queue_messages)
    : socket_(network.socket(zmq::socket_type::xpub)) {
  socket_.set(zmq::sockopt::sndhwm, queue_messages);
  // Long enough for the last snapshot to leave, and short enough not to wait for a stalled peer.
  socket_.set(zmq::sockopt::linger, 500);
  // A subscriber that has taken nothing for this many milliseconds is dropped, with its queue.
  socket_.set(zmq::sockopt::tcp_maxrt, 60'000);
  address_ = network.attach(socket_, Endpoint::parse(endpoint, Side::bind));
}

}  // namespace centmon
