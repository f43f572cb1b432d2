#include "centmon/online/batch_sender.hpp"

#include <chrono>
#include <thread>

#include "centmon/online/wire.hpp"
#include "transport/link.hpp"
#include "wire/event_codec.hpp"

namespace centmon {

namespace {

Socket sending_socket(Network& network, Pattern pattern) {
  Socket socket =
      network.socket(pattern == Pattern::pub_sub ? zmq::socket_type::xpub : zmq::socket_type::push);
  if (pattern == Pattern::pub_sub) {
    socket.set(zmq::sockopt::xpub_verbose, true);
    socket.set(zmq::sockopt::xpub_nodrop, true);
  } else {
    socket.set(zmq::sockopt::immediate, true);
  }
  socket.set(zmq::sockopt::linger, 5000);
  return socket;
}

}  // namespace

struct BatchSender::State {
  Network network;
  Link link;
  Pattern pattern;
  EventEncoder encoder;
  int subscribers = 0;

  State(const std::string& endpoint, Pattern given, const NetworkOptions& options)
      : network(options),
        link(network, sending_socket(network, given), Endpoint::parse(endpoint, Side::bind)),
        pattern(given) {}
};

BatchSender::BatchSender(const std::string& endpoint, Pattern pattern,
                         const NetworkOptions& options)
    : state_(std::make_unique<State>(endpoint, pattern, options)) {}

BatchSender::BatchSender(BatchSender&&) noexcept = default;
BatchSender& BatchSender::operator=(BatchSender&&) noexcept = default;
BatchSender::~BatchSender() = default;

bool BatchSender::wait_for_subscribers(int count, double timeout_seconds) {
  State& s = *state_;
  if (s.pattern == Pattern::push_pull)
    return count == 0 || s.link.wait(ZMQ_POLLOUT, timeout_seconds);
  const Time deadline = steady_unix_time() + timeout_seconds;
  for (Frames frames; s.subscribers < count;) {
    if (!s.link.wait(ZMQ_POLLIN, deadline - steady_unix_time())) return false;
    if (!frames.receive(s.link.socket())) continue;
    const std::string_view request = frames.first.to_string_view();
    if (request.starts_with('\1') && events_topic.starts_with(request.substr(1))) ++s.subscribers;
  }
  return true;
}

bool BatchSender::send(const EventColumns& batch, double timeout_seconds) {
  Link& link = state_->link;
  const std::string_view payload = state_->encoder.encode(batch);
  for (Time now = steady_unix_time(), deadline = now + timeout_seconds;; now = steady_unix_time()) {
    link.tend(now);
    if (send_message(link.socket(), events_topic, zmq::message_t(payload))) return true;
    if (now >= deadline) return false;
    // A publishing socket always polls as writable, so a full one can only be tried again.
    std::this_thread::sleep_for(std::chrono::microseconds(200));
    static_cast<void>(link.socket().get(zmq::sockopt::events));
  }
}

const std::string& BatchSender::endpoint() const { return state_->link.address(); }

}  // namespace centmon
