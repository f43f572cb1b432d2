#include "transport/link.hpp"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <utility>

#include "transport/thread.hpp"

namespace centmon {
namespace {

constexpr int arrivals = ZMQ_EVENT_CONNECTED | ZMQ_EVENT_ACCEPTED;
constexpr int refusals = ZMQ_EVENT_HANDSHAKE_FAILED_AUTH | ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL;
/// ZeroMQ announces its own next attempt at once, so a short wait is enough to see that none comes.
constexpr double patience_seconds = 0.3;
constexpr double tending_seconds = 0.05;
constexpr double lookup_seconds = 1;
/// A proxy passes on the subscriptions of all its clients, and again after each new connection.
constexpr std::int64_t longest_proxied_subscription = 65'536;

int type_of(const Socket& socket) { return socket.get(zmq::sockopt::type); }

}  // namespace

Link::Link(Network& network, Socket socket, Endpoint endpoint, const std::string& server_key,
           bool tended)
    : socket_(std::move(socket)),
      endpoint_(std::move(endpoint)),
      address_(endpoint_.address),
      takes_data_(type_of(socket_) == ZMQ_SUB || type_of(socket_) == ZMQ_PULL),
      has_name_(!endpoint_.host_name().empty()) {
  const bool connects = endpoint_.side == Side::connect;
  if (connects && type_of(socket_) == ZMQ_XPUB)
    socket_.set(zmq::sockopt::maxmsgsize, longest_proxied_subscription);
  network.prepare(socket_, endpoint_, server_key);
  if ((connects || tended) && !endpoint_.is_inproc()) {
    static std::atomic<unsigned> links;
    const std::string name = "inproc://centmon.link." + std::to_string(links++);
    const int watched = ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_DISCONNECTED |
                        ZMQ_EVENT_CONNECT_RETRIED | refusals | arrivals;
    events_ = network.socket(zmq::socket_type::pair);
    if (zmq_socket_monitor(socket_.handle(), name.c_str(), watched) != 0) throw zmq::error_t();
    // ZeroMQ's own thread would wait if this queue were full.
    events_.set(zmq::sockopt::rcvhwm, 0);
    events_.connect(name);
  }
  if (!has_name_) {
    target_ = address_ = Network::attach(socket_, endpoint_);
    return;
  }
  // A name that is found at once connects before the caller first tends the link.
  look_up(steady_unix_time(), {});
  if (is_ready(lookup_, tending_seconds)) look_up(steady_unix_time(), {});
}

Link::~Link() {
  if (events_.handle() != nullptr) zmq_socket_monitor(socket_.handle(), nullptr, 0);
}

bool Link::connect(const std::string& target) {
  // Disconnecting discards what is queued.
  if (takes_data_ && wait_for(socket_, ZMQ_POLLIN, 0)) return false;
  if (!target_.empty()) zmq_disconnect(socket_.handle(), target_.c_str());
  connections_.open.clear();
  target_ = Network::attach(socket_, {target, Side::connect});
  dropped_.reset();
  return true;
}

void Link::follow_connection(int event, Time now) {
  if (event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED) {
    greeted_ = true;
    unreachable_ = false;
    dropped_.reset();
    report(News::connected);
  } else if ((event & refusals) != 0) {
    report(News::refused);
  } else if (event == ZMQ_EVENT_DISCONNECTED && endpoint_.side == Side::connect) {
    dropped_ = now;
  } else {
    if (std::exchange(greeted_, false)) report(News::disconnected);
    unreachable_ = true;
    dropped_.reset();
  }
}

void Link::read_events(Time now) {
  for (Frames frames; frames.receive(events_);) {
    std::uint16_t event = 0;
    std::int32_t descriptor = 0;
    std::memcpy(&event, frames.first.data(), sizeof event);
    std::memcpy(&descriptor, frames.first.data<char>() + sizeof event, sizeof descriptor);
    if (event == ZMQ_EVENT_DISCONNECTED) std::erase(connections_.open, descriptor);
    if ((event & arrivals) != 0) {
      // A connection that we ended ourselves has left without an event.
      if (endpoint_.side == Side::connect) connections_.open.clear();
      connections_.open.push_back(descriptor);
      ++connections_.ever_made;
    } else if (endpoint_.side == Side::connect || takes_data_) {
      follow_connection(event, now);
    }
  }
}

const Link::Connections& Link::connections() {
  if (events_.handle() != nullptr) read_events(steady_unix_time());
  return connections_;
}

/// While the host cannot be reached, its name is looked up again, and its addresses take turns.
void Link::look_up(Time now, const std::function<void(News)>& tell) {
  if (!lookup_.valid()) {
    if (unreachable_ && now >= next_lookup_)
      lookup_ =
          start_errand("centmon names", [endpoint = endpoint_] { return endpoint.resolved(); });
    return;
  }
  if (!is_ready(lookup_)) return;
  next_lookup_ = now + lookup_seconds;
  try {
    const std::vector<std::string> addresses = lookup_.get();
    const std::string& next = addresses[lookups_++ % addresses.size()];
    if (unreachable_ && next != target_ && connect(next)) unreachable_ = false;
  } catch (const std::runtime_error& error) {
    lookup_failure_ = error.what();
    if (tell) tell(News::unresolved);
  }
}

void Link::tend(Time now, const std::function<void(News)>& tell) {
  if (events_.handle() == nullptr || now - tended_ < tending_seconds) return;
  tended_ = now;
  const auto say = [&](News news) {
    if (tell) tell(news);
  };
  read_events(now);
  for (const News news : std::exchange(untold_, {})) say(news);
  if (has_name_) look_up(now, tell);
  if (!dropped_ || now - *dropped_ < patience_seconds || !connect(std::string(target_))) return;
  unreachable_ = !greeted_;
  say(std::exchange(greeted_, false) ? News::oversized : News::refused);
}

bool Link::wait(short event, double seconds) {
  for (const Time deadline = steady_unix_time() + seconds;;) {
    const Time now = steady_unix_time();
    tend(now);
    if (wait_for(socket_, event, std::min(deadline - now, 2 * tending_seconds))) return true;
    if (steady_unix_time() >= deadline) return false;
  }
}

std::string Link::describe(News news) const {
  switch (news) {
    case News::connected:
      return "is connected";
    case News::disconnected:
      return "is disconnected";
    case News::refused:
      return "refuses the connection, or is refused: the keys or the socket types do not match";
    case News::oversized:
      return std::string(takes_data_ ? "sent a message over largest_message_megabytes"
                                     : "sent a subscription of over 64 kB") +
             ", or one that is not ZeroMQ's; connecting again";
    case News::unresolved:
      return "cannot be found by its name: " + lookup_failure_ + "; trying again";
    case News::unbounded:
      return "has large messages over ipc, from several senders or of one frame, and cannot keep "
             "them within queue_megabytes; if memory is short, lower queue_messages";
    case News::overtaken:
      return "has dropped a subscriber that was more than queue_megabytes behind";
  }
  return {};
}

}  // namespace centmon
