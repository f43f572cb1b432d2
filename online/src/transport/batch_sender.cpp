#include "centmon/online/batch_sender.hpp"

#include <chrono>
#include <thread>

#include "centmon/online/wire.hpp"
#include "transport/network.hpp"
#include "wire/event_codec.hpp"

namespace centmon {

struct BatchSender::State {
  Network network;
  Socket socket;
  Pattern pattern;
  std::string address;
  EventEncoder encoder;
  int subscribers = 0;

  State(Pattern given, const NetworkOptions& options)
      : network(options),
        socket(network.socket(given == Pattern::pub_sub ? zmq::socket_type::xpub
                                                        : zmq::socket_type::push)),
        pattern(given) {}
};

BatchSender::BatchSender(const std::string& endpoint, Pattern pattern,
                         const NetworkOptions& options)
    : state_(std::make_unique<State>(pattern, options)) {
  Socket& socket = state_->socket;
  if (pattern == Pattern::pub_sub) {
    socket.set(zmq::sockopt::xpub_verbose, true);
    socket.set(zmq::sockopt::xpub_nodrop, true);
  } else {
    socket.set(zmq::sockopt::immediate, true);
  }
  socket.set(zmq::sockopt::linger, 5000);
  state_->address = state_->network.attach(socket, Endpoint::parse(endpoint, Side::bind));
}

BatchSender::BatchSender(BatchSender&&) noexcept = default;
BatchSender& BatchSender::operator=(BatchSender&&) noexcept = default;
BatchSender::~BatchSender() = default;

bool BatchSender::wait_for_subscribers(int count, double timeout_seconds) {
  State& s = *state_;
  if (s.pattern == Pattern::push_pull)
    return count == 0 || wait_for(s.socket, ZMQ_POLLOUT, timeout_seconds);
  const Time deadline = steady_unix_time() + timeout_seconds;
  for (Frames frames; s.subscribers < count;) {
    if (!wait_for(s.socket, ZMQ_POLLIN, deadline - steady_unix_time())) return false;
    if (!frames.receive(s.socket)) continue;
    const std::string_view request = frames.first.to_string_view();
    if (request.starts_with('\1') && events_topic.starts_with(request.substr(1))) ++s.subscribers;
  }
  return true;
}

bool BatchSender::send(const EventColumns& batch, double timeout_seconds) {
  const std::string_view payload = state_->encoder.encode(batch);
  if (send_message(state_->socket, events_topic, payload)) return true;
  // A publishing socket always polls as writable, so a full one can only be tried again.
  for (const Time deadline = steady_unix_time() + timeout_seconds; steady_unix_time() < deadline;) {
    std::this_thread::sleep_for(std::chrono::microseconds(200));
    static_cast<void>(state_->socket.get(zmq::sockopt::events));
    if (send_message(state_->socket, events_topic, payload)) return true;
  }
  return false;
}

const std::string& BatchSender::endpoint() const { return state_->address; }

}  // namespace centmon
