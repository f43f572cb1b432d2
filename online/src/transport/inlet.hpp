#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "centmon/online/time.hpp"
#include "transport/network.hpp"

namespace centmon {

/// A socket that takes data, and keeps its connection alive.
///
/// After a message over the size limit, or a refused key, ZeroMQ drops the connection and never
/// tries again. An inlet sees that no new attempt follows the drop, and makes one.
class Inlet {
 public:
  struct Config {
    std::string endpoint;
    Pattern pattern = Pattern::pub_sub;
    std::vector<std::string> topics;
    int queue_messages = 1000;
    std::int64_t largest_message = std::int64_t{16} << 20U;
    std::string server_key;
  };

  enum class News : std::uint8_t { connected, disconnected, refused, oversized };

  Inlet(Network& network, const Config& config);
  Inlet(const Inlet&) = delete;
  Inlet& operator=(const Inlet&) = delete;
  ~Inlet();

  Socket& socket() { return socket_; }
  [[nodiscard]] const std::string& address() const { return address_; }

  /// Call it a few times a second.
  void tend(Time now, const std::function<void(News)>& tell);

 private:
  Socket socket_;
  Socket events_;
  Endpoint endpoint_;
  std::string address_;
  bool greeted_ = false;
  std::optional<Time> dropped_;
};

}  // namespace centmon
