#pragma once

#include <poll.h>

#include "centmon/online/time.hpp"
#include "http/listener.hpp"
#include "http/protocol.hpp"

namespace centmon::http {

/// One client. No call ever waits for it, and in each state it has a deadline.
class Connection {
 public:
  Connection(Descriptor socket, Time now);

  [[nodiscard]] pollfd interest() const;
  [[nodiscard]] Time deadline() const { return deadline_; }
  /// When it was accepted, or last took a part of an answer.
  [[nodiscard]] Time last_served() const { return last_served_; }

  /// Goes on as far as the socket allows, with one answer at most, so that all clients get their
  /// turn. Returns false when the connection is over.
  bool advance(const Site& site, Time now);

 private:
  bool receive(Time now);
  bool send(Time now);

  Descriptor socket_;
  Time deadline_;
  Time last_served_;
  std::string received_;
  /// Whether `received_` may hold a request that came in behind the last one.
  bool pipelined_ = false;
  /// Its answer is being made elsewhere.
  bool waiting_ = false;
  std::optional<Answer> answer_;
  std::size_t sent_ = 0;
  /// All is said. Closing with bytes unread would reset the connection, and lose the answer.
  bool draining_ = false;
};

}  // namespace centmon::http
