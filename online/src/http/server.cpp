#include "http/server.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/eventfd.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <list>
#include <system_error>
#include <vector>

#include "http/connection.hpp"
#include "transport/thread.hpp"

namespace centmon::http {
namespace {

/// Well under the usual limit of 1,024 open files, which the inputs and the archive need too.
constexpr std::size_t most_connections = 256;

/// Takes a few waiting clients. Returns false if the process has no descriptor left for them.
bool accept_clients(int listener, std::list<Connection>& connections, Time now) {
  for (int taken = 0; taken < 16; ++taken) {
    Descriptor socket(::accept4(listener, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
    if (socket.get() < 0) return errno == EAGAIN || errno == ECONNABORTED;
    const int yes = 1;
    ::setsockopt(socket.get(), IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
    // The newcomer is let in, or idle connections could lock everyone out.
    if (connections.size() == most_connections)
      connections.erase(std::ranges::min_element(connections, {}, &Connection::last_served));
    connections.emplace_back(std::move(socket), now);
  }
  return true;
}

}  // namespace

Server::Server(Descriptor listener, Site site)
    : listener_(std::move(listener)), wake_(::eventfd(0, EFD_CLOEXEC)), site_(std::move(site)) {
  if (wake_.get() < 0) throw std::system_error(errno, std::generic_category(), "eventfd");
  thread_ =
      start_background_thread("centmon http", [this](const std::stop_token& stop) { serve(stop); });
}

void Server::serve(const std::stop_token& stop) const {
  const std::stop_callback wake(stop, [this] { ::eventfd_write(wake_.get(), 1); });
  std::list<Connection> connections;
  std::vector<pollfd> polled;
  Time accept_from = 0;
  while (!stop.stop_requested()) {
    Time now = steady_unix_time();
    const bool accepting = now >= accept_from;
    Time next = accepting ? now + 60 : accept_from;
    polled = {{.fd = wake_.get(), .events = POLLIN},
              {.fd = accepting ? listener_.get() : -1, .events = POLLIN}};
    for (const Connection& connection : connections) {
      polled.push_back(connection.interest());
      next = std::min(next, connection.deadline());
    }
    ::poll(polled.data(), polled.size(),
           static_cast<int>(std::ceil(1000 * std::max(0.0, next - now))));

    now = steady_unix_time();
    auto ready = polled.begin() + 2;
    for (auto it = connections.begin(); it != connections.end() && !stop.stop_requested();
         ++ready) {
      const bool due = ready->revents != 0 || now >= it->deadline();
      it = due && !it->advance(site_, now) ? connections.erase(it) : std::next(it);
    }
    if (polled[1].revents != 0 && !accept_clients(listener_.get(), connections, now))
      accept_from = now + 0.1;
  }
}

}  // namespace centmon::http
