#pragma once

#include <zmq.hpp>

#include <bitset>
#include <span>
#include <string_view>
#include <utility>

namespace centmon {

/// Owns a socket. Unlike `zmq::socket_t`, it can be made on a host program's raw context.
class Socket : public zmq::socket_ref {
 public:
  Socket() = default;
  /// Closing it drops what is unsent, unless its linger is raised.
  Socket(void* context, zmq::socket_type type);
  Socket(Socket&& other) noexcept { std::swap(_handle, other._handle); }
  Socket& operator=(Socket&& other) noexcept {
    std::swap(_handle, other._handle);
    return *this;
  }
  ~Socket() {
    if (_handle != nullptr) zmq_close(_handle);
  }
};

/// Waits until one of `items` is ready, the time is over or a signal comes.
void wait_for(std::span<zmq_pollitem_t> items, double seconds);
bool wait_for(Socket& socket, short event, double seconds);

/// Sends a topic and a payload without waiting. False if the socket had no room.
bool send_message(Socket& socket, std::string_view topic, zmq::message_t payload);

/// A received message. However many frames it had, only two are kept.
struct Frames {
  zmq::message_t first;
  zmq::message_t last;  ///< Empty if there was one frame.
  std::size_t count = 0;

  /// Takes the next message, if one is waiting.
  bool receive(Socket& socket) {
    if (!receive_first(socket)) return false;
    receive_rest(socket);
    return true;
  }
  bool receive_first(Socket& socket);
  void receive_rest(Socket& socket);

  [[nodiscard]] std::string_view payload() const {
    return (count > 1 ? last : first).to_string_view();
  }
  [[nodiscard]] bool is(std::string_view topic) const {
    return count == 2 && first.to_string_view() == topic;
  }
};

/// Whether anyone subscribes to a topic on an XPUB socket.
class Subscriptions {
 public:
  explicit Subscriptions(std::string_view topic) : topic_(topic) {}

  /// Takes the subscriptions and cancellations that have come.
  void read(Socket& socket);
  [[nodiscard]] bool any() const { return prefixes_.any(); }

 private:
  std::string_view topic_;
  /// Topics match by prefix. Bit i is set while someone subscribes to the first i letters.
  std::bitset<32> prefixes_;
};

}  // namespace centmon
