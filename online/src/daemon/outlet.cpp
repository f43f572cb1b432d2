#include "daemon/outlet.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <thread>
#include <tuple>
#include <utility>

#include "system/descriptor.hpp"

namespace centmon {
namespace {

constexpr double reading_bytes_per_second = 1e8;
/// For ZeroMQ's thread to catch up, or to free a queue.
constexpr double freeing_seconds = 0.05;

/// Waiting for subscribers may take this fraction of the time, and this many seconds on end.
constexpr double waiting_fraction = 0.05;
constexpr double most_waiting_seconds = 0.5;

/// A message that ZeroMQ has, and gives back once every subscriber is done with it.
struct Loan {
  std::string bytes;
  std::shared_ptr<std::atomic<std::size_t>> held_bytes;

  static void give_back(void* /*data*/, void* loan) {
    std::unique_ptr<Loan> own(static_cast<Loan*>(loan));
    const std::size_t size = own->bytes.size();
    const auto held = std::move(own->held_bytes);
    own.reset();
    *held -= size;
  }
};

bool is_stalled(int connection) {
  pollfd writable{.fd = connection, .events = POLLOUT};
  return ::poll(&writable, 1, 0) == 0;
}

Socket outlet_socket(Network& network, int queue_messages) {
  Socket socket = network.socket(zmq::socket_type::xpub);
  socket.set(zmq::sockopt::sndhwm, queue_messages);
  // Long enough for the last snapshot to leave, and short enough not to wait for a stalled peer.
  socket.set(zmq::sockopt::linger, 500);
  // A subscriber that has taken nothing for this many milliseconds is dropped, with its queue.
  socket.set(zmq::sockopt::tcp_maxrt, 60'000);
  // Nothing is kept for a proxy that is down: it would be stale when that is back.
  socket.set(zmq::sockopt::immediate, true);
  return socket;
}

}  // namespace

Outlet::Outlet(Network& network, const std::string& endpoint, int queue_messages,
               std::size_t queue_bytes)
    : Link(network, outlet_socket(network, queue_messages), Endpoint::parse(endpoint, Side::bind),
           "", true),
      // Over inproc the subscribers are the host's own, and there is no connection to end.
      most_bytes_(this->endpoint().is_inproc() ? SIZE_MAX : queue_bytes),
      largest_uncounted_(most_bytes_ / 4 / static_cast<std::size_t>(queue_messages)) {}

void Outlet::send(std::string_view topic, std::string& payload) {
  const std::size_t size = payload.size();
  if (size <= largest_uncounted_) {
    send_message(socket(), topic, zmq::message_t(payload));
    return;
  }
  auto loan = std::make_unique<Loan>(Loan{std::move(payload), held_bytes_});
  zmq::message_t message(loan->bytes.data(), size, Loan::give_back, loan.get());
  std::ignore = loan.release();
  *held_bytes_ += size;
  last_message_due_ = steady_unix_time() + static_cast<double>(size) / reading_bytes_per_second;
  send_message(socket(), topic, std::move(message));
}

bool Outlet::end_stalled_connections() {
  const Connections before = connections();
  std::vector<std::pair<int, Descriptor>> stalled;
  for (const int connection : before.open) {
    if (is_stalled(connection))
      stalled.emplace_back(connection, ::fcntl(connection, F_DUPFD_CLOEXEC, 0));
  }
  if (!stalled.empty() && stalled.size() == before.open.size()) return false;
  // ZeroMQ announces that it closes a descriptor before the number can be anyone else's.
  const Connections& after = connections();
  for (const auto& [connection, copy] : stalled) {
    if (after.ever_made != before.ever_made || std::ranges::count(after.open, connection) == 0)
      continue;
    const linger discard{.l_onoff = 1, .l_linger = 0};
    ::setsockopt(copy.get(), SOL_SOCKET, SO_LINGER, &discard, sizeof discard);
    ::shutdown(copy.get(), SHUT_RDWR);
    report(News::overtaken);
    last_message_due_ = steady_unix_time();
  }
  return true;
}

bool Outlet::wait_for_room(Time deadline) {
  while (true) {
    read_subscriptions();  // A queue is freed only within a call on the socket.
    if (*held_bytes_ < most_bytes_) return true;
    if (steady_unix_time() >= deadline) return false;
    std::this_thread::sleep_for(std::chrono::microseconds(100));
  }
}

bool Outlet::free_queues() {
  const Time start = steady_unix_time();
  const double allowed =
      std::min(most_waiting_seconds, waiting_fraction * (start - waits_paid_until_));
  const bool in_time = wait_for_room(std::min(last_message_due_, start + allowed));
  const Time now = steady_unix_time();
  waits_paid_until_ = now - std::max(0.0, allowed - (now - start)) / waiting_fraction;
  return in_time ||
         (end_stalled_connections() &&
          wait_for_room(std::min(last_message_due_, steady_unix_time()) + freeing_seconds));
}

}  // namespace centmon
