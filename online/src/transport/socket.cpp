#include "transport/socket.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>

namespace centmon {

Socket::Socket(void* context, zmq::socket_type type)
    : socket_ref(zmq::from_handle, zmq_socket(context, static_cast<int>(type))) {
  if (handle() == nullptr) throw zmq::error_t();
  set(zmq::sockopt::linger, 0);
}

void wait_for(std::span<zmq_pollitem_t> items, double seconds) {
  for (zmq_pollitem_t& item : items) item.revents = 0;
  const auto milliseconds = static_cast<long>(std::ceil(1000 * std::clamp(seconds, 0.0, 1e6)));
  if (zmq_poll(items.data(), static_cast<int>(items.size()), milliseconds) < 0 &&
      zmq_errno() != EINTR)
    throw zmq::error_t();
}

bool wait_for(Socket& socket, short event, double seconds) {
  zmq_pollitem_t item{.socket = socket.handle(), .events = event};
  wait_for({&item, 1}, seconds);
  return item.revents != 0;
}

bool send_message(Socket& socket, std::string_view topic, zmq::message_t payload) {
  // Once the first frame is taken, so is the rest of the message.
  if (zmq_send(socket.handle(), topic.data(), topic.size(), ZMQ_SNDMORE | ZMQ_DONTWAIT) < 0)
    return false;
  while (zmq_msg_send(payload.handle(), socket.handle(), ZMQ_DONTWAIT) < 0) {
    if (zmq_errno() != EINTR) return false;
  }
  return true;
}

bool Frames::receive_first(Socket& socket) {
  if (zmq_msg_recv(first.handle(), socket.handle(), ZMQ_DONTWAIT) < 0) {
    if (zmq_errno() != EAGAIN && zmq_errno() != EINTR) throw zmq::error_t();
    return false;
  }
  return true;
}

void Frames::receive_rest(Socket& socket) {
  count = 1;
  for (bool more = first.more(); more;) {
    if (zmq_msg_recv(last.handle(), socket.handle(), ZMQ_DONTWAIT) >= 0) {
      more = last.more();
      ++count;
    } else if (zmq_errno() != EINTR) {
      throw zmq::error_t();
    }
  }
}

void Subscriptions::read(Socket& socket) {
  for (Frames frames; frames.receive(socket);) {
    const std::string_view request = frames.first.to_string_view();
    const bool subscribes = request.starts_with('\1');
    if ((subscribes || request.starts_with('\0')) && topic_.starts_with(request.substr(1))) {
      prefixes_[request.size() - 1] = subscribes;
    }
  }
}

}  // namespace centmon
