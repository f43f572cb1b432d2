#pragma once

#include <functional>
#include <thread>

#include "centmon/online/control.hpp"
#include "transport/link.hpp"

namespace centmon {

/// Answers commands on a thread of its own. Every request gets an answer, even one that it cannot
/// read.
class ControlServer {
 public:
  using Handler = std::function<ControlReply(const ControlRequest&)>;

  ControlServer(Network& network, const std::string& endpoint, Handler handler);

  [[nodiscard]] const std::string& address() const { return link_.address(); }

 private:
  void answer();

  Link link_;
  Handler handler_;
  std::jthread thread_;
};

}  // namespace centmon
