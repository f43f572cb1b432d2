#pragma once

// Only server.cpp includes this, so that Asio is compiled once.

#include <utility>  // Asio 1.74 forgets it.

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>

#include <array>
#include <chrono>
#include <memory>

#include "http/protocol.hpp"

namespace centmon::http {

namespace asio = boost::asio;
using boost::system::error_code;

/// One client. It lives while an operation of its is pending, and each of those has a deadline.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  using Clock = std::chrono::steady_clock;

  Connection(asio::ip::tcp::socket socket, const Site& site)
      : socket_(std::move(socket)), timer_(socket_.get_executor()), site_(&site) {}

  void start() {
    allow(first_request_patience);
    read();
  }

  void close() {
    error_code ignored;
    std::ignore = socket_.close(ignored);
  }

  [[nodiscard]] bool is_open() const { return socket_.is_open(); }
  /// When it was accepted, or last took a part of an answer.
  [[nodiscard]] Clock::time_point last_served() const { return last_served_; }

 private:
  // For a request to begin and then to be whole, for a client to take any more of an answer, and
  // for it to hang up after the last one.
  static constexpr std::chrono::seconds first_request_patience{5};
  static constexpr std::chrono::seconds next_request_patience{30};
  static constexpr std::chrono::seconds request_patience{3};
  static constexpr std::chrono::seconds reader_patience{10};
  static constexpr std::chrono::seconds closing_patience{1};
  static constexpr std::chrono::milliseconds asking_interval{10};

  /// When the time is over, the pending operation is cancelled.
  void allow(Clock::duration time) {
    timer_.expires_after(time);
    timer_.async_wait([weak = weak_from_this()](error_code error) {
      const std::shared_ptr<Connection> self = weak.lock();
      if (!error && self && self->is_overdue()) std::ignore = self->socket_.cancel(error);
    });
  }

  [[nodiscard]] bool is_overdue() const { return timer_.expiry() <= Clock::now(); }

  // NOLINTBEGIN(misc-no-recursion): each step only schedules the next.
  void read() {
    socket_.async_read_some(asio::buffer(bytes_, largest_request - received_.size()),
                            [this, self = shared_from_this()](error_code error, std::size_t count) {
                              if (!error && received_.empty()) allow(request_patience);
                              received_.append(bytes_.data(), count);
                              if (!error || (is_overdue() && !received_.empty())) answer();
                            });
  }

  void answer() {
    if (!is_open()) return;
    std::optional<Answer> made = answer_request(received_, *site_);
    if (!made && is_overdue()) made = refuse(408, "the request came too slowly");
    if (!made) {
      read();
    } else if (!made->document) {
      timer_.expires_after(asking_interval);
      timer_.async_wait([this, self = shared_from_this()](error_code) { answer(); });
    } else {
      answer_ = std::move(*made);
      write();
    }
  }

  void write() {
    const auto on_progress = [this](error_code error, std::size_t sent) {
      last_served_ = Clock::now();
      allow(reader_patience);
      return asio::transfer_all()(error, sent);
    };
    const std::array<asio::const_buffer, 2> parts{
        asio::buffer(answer_.head), asio::const_buffer(answer_.body.data(), answer_.body.size())};
    asio::async_write(socket_, parts, on_progress,
                      [this, self = shared_from_this()](error_code error, std::size_t) {
                        if (error) return;
                        if (std::exchange(answer_, {}).keep_alive) {
                          allow(received_.empty() ? next_request_patience : request_patience);
                          answer();
                          return;
                        }
                        std::ignore = socket_.shutdown(asio::socket_base::shutdown_send, error);
                        allow(closing_patience);
                        drain();
                      });
  }

  /// Closing with bytes unread would reset the connection, and lose the answer.
  void drain() {
    socket_.async_read_some(asio::buffer(bytes_),
                            [this, self = shared_from_this()](error_code error, std::size_t) {
                              if (!error && !is_overdue()) drain();
                            });
  }
  // NOLINTEND(misc-no-recursion)

  asio::ip::tcp::socket socket_;
  asio::steady_timer timer_;
  const Site* site_;
  Clock::time_point last_served_ = Clock::now();
  std::array<char, 4096> bytes_{};
  std::string received_;
  Answer answer_;
};

}  // namespace centmon::http
