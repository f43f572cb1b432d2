#include "transport/inlet.hpp"

#include <utility>

namespace centmon {
namespace {

/// A stream that is slower than this does not fill the queue while one message is worked on.
constexpr double flooding_bytes_per_second = 2e8;

Socket inlet_socket(Network& network, const InletConfig& config) {
  Socket socket = network.socket(config.pattern == Pattern::pub_sub ? zmq::socket_type::sub
                                                                    : zmq::socket_type::pull);
  socket.set(zmq::sockopt::rcvhwm, config.queue_messages);
  socket.set(zmq::sockopt::maxmsgsize, config.largest_message);
  if (config.pattern == Pattern::pub_sub) {
    for (const std::string& topic : config.topics) socket.set(zmq::sockopt::subscribe, topic);
  }
  return socket;
}

}  // namespace

Inlet::Inlet(Network& network, const InletConfig& config)
    : Link(network, inlet_socket(network, config), Endpoint::parse(config.endpoint, Side::connect),
           config.server_key, true),
      most_messages_(static_cast<std::size_t>(config.queue_messages)),
      // Over inproc the queue is the sender's too.
      most_bytes_(endpoint().is_inproc() ? SIZE_MAX : config.queue_bytes) {
  note_mark(most_messages_);
}

void Inlet::note_mark(std::size_t messages) {
  mark_ = messages;
  largest_fitting_ = mark_ > 1 ? most_bytes_ / mark_ : SIZE_MAX;
  may_grow_ = 2 * mark_ <= most_messages_;
  small_messages_ = 0;
}

void Inlet::set_mark(std::size_t messages) {
  socket().set(zmq::sockopt::rcvhwm, static_cast<int>(messages));
  note_mark(messages);
}

bool Inlet::has_one_sender() {
  if (endpoint().side == Side::connect) return true;
  const Connections& now = connections();
  // A new sender has the mark of the bind, and the messages of one that has left may still wait.
  if (std::exchange(senders_.seen, now.ever_made) != now.ever_made) {
    marks_differ_ = marks_differ_ || mark_ < most_messages_;
    note_mark(most_messages_);
  }
  return now.open.size() == 1 && now.ended() == senders_.drained;
}

void Inlet::follow_senders() {
  if (endpoint().side == Side::connect) return;
  // One round late, so that ZeroMQ has also finished with their queues.
  if (senders_.drained != senders_.gone && !wait_for(socket(), ZMQ_POLLIN, 0))
    senders_.drained = senders_.gone;
  senders_.gone = connections().ended();
  // From 1 it can grow again.
  if (has_one_sender() && std::exchange(marks_differ_, false)) must_fall_ = true;
}

bool Inlet::take(Frames& frames) {
  if (!frames.receive_first(socket())) {
    senders_.drained = senders_.gone;
    return false;
  }
  if (must_fall_) [[unlikely]] {
    must_fall_ = false;
    if (frames.first.more() && has_one_sender()) set_mark(1);
  }
  frames.receive_rest(socket());
  return true;
}

void Inlet::fit_mark(const Frames& frames) {
  const std::size_t bytes = frames.payload().size();
  const bool alone = has_one_sender();
  if (bytes <= largest_fitting_) {
    small_messages_ = bytes <= most_bytes_ / (2 * mark_) ? small_messages_ + 1 : 0;
    if (alone && may_grow_ && small_messages_ > 4 * mark_) set_mark(2 * mark_);
  } else if (alone && frames.count > 1 && endpoint().address.starts_with("tcp://")) {
    must_fall_ = true;
    // The queue would go on filling while the caller works on this one.
    if (wait_for(socket(), ZMQ_POLLIN, static_cast<double>(bytes) / flooding_bytes_per_second) &&
        !take(ahead_.emplace()))
      ahead_.reset();
  } else if (!std::exchange(warned_, true)) {
    report(News::unbounded);
  }
}

}  // namespace centmon
