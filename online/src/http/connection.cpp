#include "http/connection.hpp"

#include <sys/socket.h>

#include <array>
#include <cerrno>

namespace centmon::http {
namespace {

// In seconds: for a request to begin and then to be whole, for a client to take any more of an
// answer, and for it to hang up after the last one.
constexpr double first_request_patience = 5;
constexpr double next_request_patience = 30;
constexpr double request_patience = 3;
constexpr double reader_patience = 10;
constexpr double closing_patience = 1;
constexpr double asking_seconds = 0.01;

bool must_wait() { return errno == EAGAIN || errno == EINTR; }

}  // namespace

Connection::Connection(Descriptor socket, Time now)
    : socket_(std::move(socket)), deadline_(now + first_request_patience), last_served_(now) {}

pollfd Connection::interest() const {
  return {.fd = waiting_ ? -1 : socket_.get(),
          .events = static_cast<std::int16_t>(answer_ || pipelined_ ? POLLOUT : POLLIN)};
}

bool Connection::advance(const Site& site, Time now) {
  if (answer_) return send(now) && now < deadline_;
  if (!std::exchange(pipelined_, false) && !waiting_ && !receive(now)) return false;
  if (draining_) return now < deadline_;
  answer_ = answer_request(received_, site);
  waiting_ = answer_ && !answer_->document;
  if (waiting_) {
    answer_.reset();
    deadline_ = now + asking_seconds;
    return true;
  }
  if (!answer_ && now >= deadline_ && !received_.empty())
    answer_ = refuse(408, "the request came too slowly");
  if (!answer_) return now < deadline_;
  sent_ = 0;
  deadline_ = now + reader_patience;
  return send(now);
}

bool Connection::receive(Time now) {
  std::array<char, largest_request> bytes;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  const ssize_t count =
      ::recv(socket_.get(), bytes.data(), bytes.size() - (draining_ ? 0 : received_.size()), 0);
  if (count <= 0) return count < 0 && must_wait();
  if (draining_) return true;
  if (received_.empty()) deadline_ = now + request_patience;
  received_.append(bytes.data(), static_cast<std::size_t>(count));
  return true;
}

bool Connection::send(Time now) {
  if (!answer_) return true;
  const std::string_view head = answer_->head;
  const std::string_view body = answer_->body;
  while (sent_ < head.size() + body.size()) {
    const bool in_head = sent_ < head.size();
    const std::string_view rest = in_head ? head.substr(sent_) : body.substr(sent_ - head.size());
    const ssize_t count = ::send(socket_.get(), rest.data(), rest.size(),
                                 MSG_NOSIGNAL | (in_head && !body.empty() ? MSG_MORE : 0));
    if (count < 0) return must_wait();
    sent_ += static_cast<std::size_t>(count);
    last_served_ = now;
    deadline_ = now + reader_patience;
  }
  draining_ = !answer_->keep_alive;
  answer_.reset();
  if (draining_) {
    ::shutdown(socket_.get(), SHUT_WR);
    deadline_ = now + closing_patience;
  } else {
    pipelined_ = !received_.empty();
    deadline_ = now + (pipelined_ ? request_patience : next_request_patience);
  }
  return true;
}

}  // namespace centmon::http
