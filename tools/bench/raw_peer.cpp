#include "bench/raw_peer.hpp"

#include <netinet/in.h>
#include <pthread.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <stdexcept>
#include <system_error>

#include "centmon/online/wire.hpp"
#include "centmon/v1/events.pb.h"

namespace centmon::bench {
namespace {

enum Flag : std::uint8_t { last = 0, more = 1, long_size = 2, command = 4 };

std::string frame(unsigned flags, std::string_view body) {
  const bool is_long = body.size() > 255;
  std::string bytes(1, static_cast<char>(flags | (is_long ? long_size : last)));
  for (int shift = is_long ? 56 : 0; shift >= 0; shift -= 8)
    bytes += static_cast<char>(body.size() >> shift);
  return bytes.append(body);
}

std::string handshake(bool publisher) {
  using namespace std::string_literals;
  std::string greeting = "\xFF\0\0\0\0\0\0\0\0\x7F\3\0NULL"s;
  greeting.resize(64);
  return greeting + frame(command, "\5READY\13Socket-Type\0\0\0\3"s + (publisher ? "PUB" : "SUB"));
}

}  // namespace

std::vector<std::string> serialized_batches(const Workload& workload, std::size_t batch_size,
                                            std::size_t most) {
  std::vector<std::string> payloads;
  for (std::size_t first = 0;
       first + batch_size <= workload.n_hits.size() && payloads.size() < most;
       first += batch_size) {
    v1::EventBatch batch;
    batch.set_source("bench");
    batch.set_sequence(payloads.size());
    batch.set_run(1);
    batch.mutable_n_hits()->Add(&workload.n_hits[first], &workload.n_hits[first] + batch_size);
    batch.mutable_e_sp()->Add(&workload.e_sp[first], &workload.e_sp[first] + batch_size);
    for (const auto& [name, values] : workload.extra) {
      v1::Column& column = *batch.add_extra();
      column.set_name(name);
      column.mutable_values()->Add(&values[first], &values[first] + batch_size);
    }
    payloads.push_back(batch.SerializeAsString());
  }
  return payloads;
}

std::string event_stream(const Workload& workload, std::size_t batch_size) {
  std::string stream;
  for (const std::string& payload : serialized_batches(workload, batch_size, SIZE_MAX))
    stream.append(frame(more, events_topic)).append(frame(last, payload));
  return stream;
}

RawPeer::RawPeer(std::string_view stream)
    : stream_(stream), listener_(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  auto* const generic = reinterpret_cast<sockaddr*>(&address);
  // The connection inherits these, so that no call outlasts the destructor by much.
  const timeval patience{.tv_sec = 0, .tv_usec = 50'000};
  for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO})
    ::setsockopt(listener_, SOL_SOCKET, option, &patience, sizeof patience);
  if (::bind(listener_, generic, size) != 0 || ::listen(listener_, 1) != 0 ||
      ::getsockname(listener_, generic, &size) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot listen on loopback");
  }
  endpoint_ = "tcp://127.0.0.1:" + std::to_string(ntohs(address.sin_port));
  thread_ = std::jthread([this] { serve(); });
}

RawPeer::~RawPeer() {
  stopping_ = true;
  thread_.join();
  ::close(listener_);
}

void RawPeer::serve() {
  int peer = -1;
  while (peer < 0 && !stopping_) peer = ::accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC);
  const auto goes_on = [&](ssize_t moved) {
    return !stopping_ && (moved > 0 || (moved < 0 && errno == EAGAIN));
  };
  const auto say = [&](const std::string& bytes) {
    ::send(peer, bytes.data(), bytes.size(), MSG_NOSIGNAL);
  };
  const bool publisher = !stream_.empty();
  std::string buffer(std::size_t{1} << 20U, '\0');

  // ZeroMQ drops a peer whose messages overtake its own half of the handshake.
  say(handshake(publisher));
  ssize_t moved = 1;
  for (ssize_t heard = 0; heard <= 64 && goes_on(moved); heard += std::max<ssize_t>(moved, 0))
    moved = ::recv(peer, buffer.data(), 256, 0);
  if (!publisher) say(frame(last, "\1" + std::string(results_topic)));

  while (goes_on(moved)) {
    const std::size_t at = publisher ? bytes_ % stream_.size() : 0;
    moved = publisher ? ::send(peer, &stream_[at], stream_.size() - at, MSG_NOSIGNAL)
                      : ::recv(peer, buffer.data(), buffer.size(), MSG_TRUNC);
    if (moved > 0) bytes_ += static_cast<std::uint64_t>(moved);
    // Waking for every message would cost more than taking them.
    if (!publisher && moved < 100'000) std::this_thread::sleep_for(std::chrono::microseconds(500));
  }
  ::close(peer);
}

double RawPeer::cpu_seconds() {
  clockid_t clock{};
  timespec time{};
  if (pthread_getcpuclockid(thread_.native_handle(), &clock) == 0) clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

void RawPeer::wait_for_traffic() const {
  for (int tries = 0; bytes_ < 100'000; ++tries) {
    if (tries == 5000) throw std::runtime_error("the benchmark's stream did not start");
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

}  // namespace centmon::bench
