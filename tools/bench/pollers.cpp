#include "bench/pollers.hpp"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <list>
#include <stdexcept>
#include <thread>

namespace centmon::bench {
namespace {

class Client {
 public:
  explicit Client(std::uint16_t port) : socket_(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    const sockaddr_in daemon{
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const timeval patience{.tv_sec = 10};
    ::setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    // A failure shows in the first request.
    std::ignore = ::connect(socket_, reinterpret_cast<const sockaddr*>(&daemon), sizeof daemon);
  }
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client() { ::close(socket_); }

  void get(const std::string& path) const {
    constexpr std::string_view length = "Content-Length: ";
    const std::string request =
        "GET " + path + " HTTP/1.1\r\nHost: localhost\r\nAccept-Encoding: gzip\r\n\r\n";
    ::send(socket_, request.data(), request.size(), MSG_NOSIGNAL);
    std::string answer;
    while (answer.find("\r\n\r\n") == std::string::npos) receive(answer);
    if (!answer.starts_with("HTTP/1.1 200"))
      throw std::runtime_error("the dashboard refused " + path);
    const std::size_t size = answer.find("\r\n\r\n") + 4 +
                             std::stoul(answer.substr(answer.find(length) + length.size(), 20));
    while (answer.size() < size) receive(answer);
  }

 private:
  void receive(std::string& answer) const {
    std::array<char, 65536> bytes{};
    const ssize_t count = ::recv(socket_, bytes.data(), bytes.size(), 0);
    if (count <= 0) throw std::runtime_error("the dashboard did not answer");
    answer.append(bytes.data(), static_cast<std::size_t>(count));
  }

  int socket_;
};

}  // namespace

Pollers::Pollers(const std::string& url, int count) {
  const auto port = static_cast<std::uint16_t>(std::stoi(url.substr(url.rfind(':') + 1)));
  answers_ = std::async(std::launch::async, [=, this] {
    std::list<Client> clients;
    for (int i = 0; i < count; ++i) clients.emplace_back(port);
    int answers = 0;
    for (auto turn = std::chrono::steady_clock::now(); !stopping_; ++answers) {
      clients.front().get("/healthz");
      clients.front().get("/snapshot.json");
      clients.splice(clients.end(), clients, clients.begin());
      std::this_thread::sleep_until(turn += std::chrono::microseconds(1'000'000 / count));
    }
    return answers;
  });
}

void Pollers::finish() {
  stopping_ = true;
  if (answers_.get() == 0) throw std::runtime_error("no client of the dashboard got its turn");
}

}  // namespace centmon::bench
