#pragma once

#include <cstdint>
#include <functional>
#include <future>
#include <optional>
#include <string>
#include <vector>

#include "centmon/online/time.hpp"
#include "transport/network.hpp"

namespace centmon {

/// A socket at its endpoint. If it connects, the link keeps the connection alive.
///
/// After a message over the size limit, a refused key or a peer of the wrong type, ZeroMQ drops the
/// connection and never tries again. A link sees that no new attempt follows, and makes one. ZeroMQ
/// would also look up names on the one thread that moves all sockets' data, so a link gives it
/// only numbers.
class Link {
 public:
  enum class News : std::uint8_t {
    connected,
    disconnected,
    refused,
    oversized,
    unresolved,
    unbounded,
    overtaken
  };

  /// `socket` has its options. Throws `InputError` if the endpoint or the keys cannot be used. A
  /// bound link knows its connections only if it is `tended`.
  Link(Network& network, Socket socket, Endpoint endpoint, const std::string& server_key = "",
       bool tended = false);
  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;
  ~Link();

  Socket& socket() { return socket_; }
  /// With the port that was chosen.
  [[nodiscard]] const std::string& address() const { return address_; }

  /// Call it a few times a second. More calls cost nothing.
  void tend(Time now, const std::function<void(News)>& tell = {});
  /// Tends the link until the socket is ready for `event`. False if the time ran out.
  bool wait(short event, double seconds);

  /// Such as "is connected".
  [[nodiscard]] std::string describe(News news) const;

 protected:
  struct Connections {
    /// ZeroMQ's own descriptors, which it may close at any time.
    std::vector<int> open;
    std::uint64_t ever_made = 0;

    [[nodiscard]] std::uint64_t ended() const { return ever_made - open.size(); }
  };
  /// As they are now. There are none over inproc.
  const Connections& connections();

  [[nodiscard]] const Endpoint& endpoint() const { return endpoint_; }
  /// For the next `tend` to tell.
  void report(News news) { untold_.push_back(news); }

 private:
  void read_events(Time now);
  void follow_connection(int event, Time now);
  void look_up(Time now, const std::function<void(News)>& tell);
  /// False if events of the old connection must be taken first.
  bool connect(const std::string& target);

  Socket socket_;
  /// The socket's monitor; not open if nothing needs it.
  Socket events_;
  Endpoint endpoint_;
  std::string address_;
  bool takes_data_;
  Time tended_ = 0;
  bool greeted_ = false;
  std::optional<Time> dropped_;
  Connections connections_;
  std::vector<News> untold_;

  /// What ZeroMQ was told to connect to; empty until a name is found.
  std::string target_;
  bool has_name_;
  bool unreachable_ = true;
  std::future<std::vector<std::string>> lookup_;
  Time next_lookup_ = 0;
  std::size_t lookups_ = 0;
  std::string lookup_failure_;
};

}  // namespace centmon
