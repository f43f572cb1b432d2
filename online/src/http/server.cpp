#include "http/server.hpp"

#include <fcntl.h>
#include <netinet/tcp.h>

#include <algorithm>
#include <vector>

#include "http/address.hpp"
#include "http/connection.hpp"
#include "transport/thread.hpp"

namespace centmon::http {
namespace {

using asio::ip::tcp;

/// Well under the usual limit of 1,024 open files, which the inputs and the archive need too.
constexpr std::size_t most_connections = 256;

/// Asio leaves its sockets open in a child process, such as the notifier's.
void keep_from_children(int socket) { ::fcntl(socket, F_SETFD, FD_CLOEXEC); }

}  // namespace

class Server::Loop {
 public:
  explicit Loop(const Address& address) {
    const tcp::endpoint place =
        *tcp::resolver(context_)
             .resolve(address.host, std::to_string(address.port), tcp::resolver::numeric_service)
             .begin();
    acceptor_.open(place.protocol());
    keep_from_children(acceptor_.native_handle());
    // A restarted daemon gets its port back at once. A running one still keeps it.
    acceptor_.set_option(tcp::acceptor::reuse_address(true));
    acceptor_.bind(place);
    acceptor_.listen();
    const tcp::endpoint bound = acceptor_.local_endpoint();
    url = Address{bound.address().to_string(), bound.port()}.url();
  }

  void start(Site site) {
    site_ = std::move(site);
    accept();
    thread_ = start_background_thread("centmon http", [this](const std::stop_token& stop) {
      const std::stop_callback wake(stop, [this] { context_.stop(); });
      context_.run();
    });
  }

  std::string url;

 private:
  // NOLINTBEGIN(misc-no-recursion): it only schedules the next call.
  void accept() {
    acceptor_.async_accept([this](error_code error, tcp::socket socket) {
      if (!error) admit(std::move(socket));
      // After an error, the process has most likely no descriptor left.
      pause_.expires_after(std::chrono::milliseconds(error ? 100 : 0));
      pause_.async_wait([this](error_code) { accept(); });
    });
  }
  // NOLINTEND(misc-no-recursion)

  void admit(tcp::socket socket) {
    keep_from_children(socket.native_handle());
    // Or the kernel takes megabytes at once, and a slow reader then seems to take nothing.
    constexpr int most_unsent_bytes = 32'768;
    ::setsockopt(socket.native_handle(), IPPROTO_TCP, TCP_NOTSENT_LOWAT, &most_unsent_bytes,
                 sizeof most_unsent_bytes);
    error_code ignored;
    std::ignore = socket.set_option(tcp::no_delay(true), ignored);
    std::erase_if(connections_,
                  [](const auto& weak) { return weak.expired() || !weak.lock()->is_open(); });
    // The newcomer is let in, or idle connections could lock everyone out.
    if (connections_.size() >= most_connections)
      std::ranges::min(connections_, {},
                       [](const auto& weak) { return weak.lock()->last_served(); })
          .lock()
          ->close();
    const auto connection = std::make_shared<Connection>(std::move(socket), site_);
    connections_.push_back(connection);
    connection->start();
  }

  Site site_;
  asio::io_context context_{1};
  tcp::acceptor acceptor_{context_};
  asio::steady_timer pause_{context_};
  std::vector<std::weak_ptr<Connection>> connections_;
  std::jthread thread_;
};

Server::Server(const std::string& address) {
  try {
    loop_ = std::make_unique<Loop>(Address::parse(address));
  } catch (const boost::system::system_error& error) {
    throw cannot_serve(address, error.code() == asio::error::address_in_use
                                    ? "the address is already in use; is another daemon running?"
                                    : error.code().message());
  }
}

Server::~Server() = default;

const std::string& Server::url() const { return loop_->url; }

void Server::start(Site site) { loop_->start(std::move(site)); }

}  // namespace centmon::http
