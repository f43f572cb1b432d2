#pragma once

#include <functional>
#include <thread>

#include "centmon/online/control.hpp"
#include "transport/network.hpp"

namespace centmon {

/// Answers commands on a thread of its own. Every request gets an answer, even one that it cannot
/// read.
class ControlServer {
 public:
  using Handler = std::function<ControlReply(Verb)>;

  ControlServer(Network& network, const std::string& endpoint, Handler handler);

  [[nodiscard]] const std::string& address() const { return address_; }

 private:
  void answer();

  Socket socket_;
  std::string address_;
  Handler handler_;
  std::jthread thread_;
};

}  // namespace centmon
