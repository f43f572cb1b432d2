#include "http/listener.hpp"

#include <fmt/core.h>
#include <netdb.h>
#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdint>
#include <memory>
#include <system_error>

#include "centmon/core/error.hpp"
#include "centmon/core/text.hpp"

namespace centmon::http {
namespace {

[[noreturn]] void refuse(const std::string& address, const std::string& cause) {
  throw InputError(fmt::format("cannot serve HTTP at {}: {}", printable(address), cause));
}

std::pair<std::string, std::string> host_and_port(const std::string& address) {
  const std::size_t colon = address.rfind(':');
  std::string host = colon == std::string::npos ? "" : address.substr(0, colon);
  std::string port = colon == std::string::npos ? address : address.substr(colon + 1);
  if (port == "*") port = "0";
  std::uint16_t number = 0;
  const char* const end = port.data() + port.size();
  const auto parsed = std::from_chars(port.data(), end, number);
  if (parsed.ec != std::errc{} || parsed.ptr != end || host.find('/') != std::string::npos)
    refuse(address, "write it as HOST:PORT, such as 127.0.0.1:8080");
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  if (host.empty() || host == "localhost") host = "127.0.0.1";
  return {host == "*" ? "0.0.0.0" : host, port};
}

std::string url_of(int socket) {
  sockaddr_storage storage{};
  socklen_t size = sizeof storage;
  auto* const bound = reinterpret_cast<sockaddr*>(&storage);
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  ::getsockname(socket, bound, &size);
  ::getnameinfo(bound, size, host.data(), host.size(), port.data(), port.size(),
                NI_NUMERICHOST | NI_NUMERICSERV);
  const std::string_view name = host.data();
  // Browsers refuse the address that stands for every interface.
  if (name == "0.0.0.0" || name == "::") ::gethostname(host.data(), host.size() - 1);
  const bool brackets = std::string_view(host.data()).find(':') != std::string_view::npos;
  return fmt::format("http://{}{}{}:{}/", brackets ? "[" : "", host.data(), brackets ? "]" : "",
                     port.data());
}

}  // namespace

Listener Listener::open(const std::string& address) {
  const auto [host, port] = host_and_port(address);
  const addrinfo wanted{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int error = ::getaddrinfo(host.c_str(), port.c_str(), &wanted, &found); error != 0)
    refuse(address, ::gai_strerror(error));
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, ::freeaddrinfo);

  Descriptor socket(::socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  // A restarted daemon gets its port back at once. A running one still keeps it.
  const int yes = 1;
  if (socket.get() < 0 ||
      ::setsockopt(socket.get(), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) != 0 ||
      ::bind(socket.get(), found->ai_addr, found->ai_addrlen) != 0 ||
      ::listen(socket.get(), SOMAXCONN) != 0) {
    refuse(address, errno == EADDRINUSE
                        ? "the address is already in use; is another daemon running?"
                        : std::generic_category().message(errno));
  }
  std::string url = url_of(socket.get());
  return {std::move(socket), std::move(url)};
}

}  // namespace centmon::http
