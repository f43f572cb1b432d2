#include "transport/inlet.hpp"

#include <atomic>
#include <cstring>

namespace centmon {
namespace {

constexpr int refusals = ZMQ_EVENT_HANDSHAKE_FAILED_AUTH | ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL;
/// ZeroMQ announces its own next attempt at once, so a short wait is enough to see that none comes.
constexpr double patience_seconds = 0.3;

}  // namespace

Inlet::Inlet(Network& network, const Config& config)
    : socket_(network.socket(config.pattern == Pattern::pub_sub ? zmq::socket_type::sub
                                                                : zmq::socket_type::pull)),
      events_(network.socket(zmq::socket_type::pair)),
      endpoint_(Endpoint::parse(config.endpoint, Side::connect)) {
  socket_.set(zmq::sockopt::rcvhwm, config.queue_messages);
  socket_.set(zmq::sockopt::maxmsgsize, config.largest_message);
  if (config.pattern == Pattern::pub_sub) {
    for (const std::string& topic : config.topics) socket_.set(zmq::sockopt::subscribe, topic);
  }
  static std::atomic<unsigned> inlets;
  const std::string name = "inproc://centmon.inlet." + std::to_string(inlets++);
  const int watched =
      ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_DISCONNECTED | ZMQ_EVENT_CONNECT_RETRIED | refusals;
  if (zmq_socket_monitor(socket_.handle(), name.c_str(), watched) != 0) throw zmq::error_t();
  // ZeroMQ's own thread would wait if this queue were full.
  events_.set(zmq::sockopt::rcvhwm, 0);
  events_.connect(name);
  address_ = network.attach(socket_, endpoint_, config.server_key);
}

Inlet::~Inlet() { zmq_socket_monitor(socket_.handle(), nullptr, 0); }

void Inlet::tend(Time now, const std::function<void(News)>& tell) {
  for (Frames frames; frames.receive(events_);) {
    std::uint16_t event = 0;
    std::memcpy(&event, frames.first.data(), sizeof event);
    if (event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED) {
      greeted_ = true;
      tell(News::connected);
    } else if ((event & refusals) != 0) {
      tell(News::refused);
    } else if (event == ZMQ_EVENT_DISCONNECTED && endpoint_.side == Side::connect) {
      dropped_ = now;
    } else {
      if (greeted_) tell(News::disconnected);
      greeted_ = false;
      dropped_.reset();
    }
  }
  // Disconnecting discards what is queued, so that is taken first.
  if (!dropped_ || now - *dropped_ < patience_seconds || wait_for(socket_, ZMQ_POLLIN, 0)) return;
  if (greeted_) tell(News::oversized);
  greeted_ = false;
  dropped_.reset();
  zmq_disconnect(socket_.handle(), address_.c_str());
  socket_.connect(address_);
}

}  // namespace centmon
