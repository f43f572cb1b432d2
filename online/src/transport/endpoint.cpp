#include "transport/endpoint.hpp"

#include <arpa/inet.h>
#include <netdb.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <charconv>
#include <filesystem>
#include <memory>

#include "centmon/core/error.hpp"
#include "centmon/core/text.hpp"

namespace centmon {
namespace {

constexpr std::size_t scheme_length = std::string_view("tcp://").size();

/// ZeroMQ reads "55x5" as port 55, and 70000 as 4464.
bool has_port(std::string_view address, Side side) {
  const std::string_view port = address.substr(address.rfind(':') + 1);
  std::uint16_t number = 0;
  const auto parsed = std::from_chars(port.begin(), port.end(), number);
  return (port == "*" && side == Side::bind) ||
         (parsed.ec == std::errc{} && parsed.ptr == port.end());
}

}  // namespace

Endpoint Endpoint::parse(const std::string& text, Side usual) {
  Endpoint endpoint{.address = text, .side = usual};
  if (text.starts_with('@') || text.starts_with('>')) {
    endpoint = {.address = text.substr(1),
                .side = text.starts_with('@') ? Side::bind : Side::connect};
  }
  std::string& address = endpoint.address;
  const bool tcp = address.starts_with("tcp://");
  if (tcp ? !has_port(address, endpoint.side)
          : !address.starts_with("ipc://") && !endpoint.is_inproc()) {
    throw InputError("'" + printable(text) +
                     "' is not an endpoint; write it as tcp://HOST:PORT or ipc://PATH");
  }
  // ZeroMQ binds to addresses and interfaces, but not to host names.
  constexpr std::string_view localhost = "tcp://localhost:";
  if (address.starts_with(localhost)) address.replace(0, localhost.size(), "tcp://127.0.0.1:");
  return endpoint;
}

bool Endpoint::is_local() const {
  if (!address.starts_with("tcp://")) return true;
  const std::string host = address.substr(scheme_length, address.rfind(':') - scheme_length);
  in_addr number{};
  return host == "[::1]" || host == "lo" ||
         (inet_pton(AF_INET, host.c_str(), &number) == 1 && ntohl(number.s_addr) >> 24U == 127);
}

std::string Endpoint::host_name() const {
  if (side != Side::connect || !address.starts_with("tcp://")) return "";
  // The local end may stand in front, as in tcp://eth0:0;daq:5555.
  const std::size_t start = std::max(address.find(';') + 1, scheme_length);
  const std::size_t end = address.rfind(':');
  std::string host = end > start ? address.substr(start, end - start) : "";
  in_addr number{};
  const bool is_name = std::ranges::all_of(host, [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '.' || c == '-' || c == '_';
  });
  return is_name && inet_pton(AF_INET, host.c_str(), &number) != 1 ? host : "";
}

std::vector<std::string> Endpoint::resolved() const {
  const std::string host = host_name();
  const addrinfo wanted{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int error = ::getaddrinfo(host.c_str(), nullptr, &wanted, &found); error != 0)
    throw std::runtime_error(::gai_strerror(error));
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, ::freeaddrinfo);
  std::vector<std::string> addresses;
  for (const int family : {AF_INET, AF_INET6}) {
    for (const addrinfo* each = found; each != nullptr; each = each->ai_next) {
      std::array<char, NI_MAXHOST> text{};
      if (each->ai_family != family || ::getnameinfo(each->ai_addr, each->ai_addrlen, text.data(),
                                                     text.size(), nullptr, 0, NI_NUMERICHOST) != 0)
        continue;
      const std::string number = text.data();
      addresses.push_back(
          std::string(address).replace(address.rfind(':') - host.size(), host.size(),
                                       family == AF_INET ? number : '[' + number + ']'));
    }
  }
  if (addresses.empty()) throw std::runtime_error("it has no address");
  return addresses;
}

void Endpoint::require_free_path() const {
  if (!address.starts_with("ipc://")) return;
  const std::string path = address.substr(scheme_length);
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::symlink_status(path, ignored);
  if (!std::filesystem::exists(status)) return;
  if (!std::filesystem::is_socket(status)) {
    throw InputError("cannot bind " + address +
                     ": there is a file at that path, and binding would delete it");
  }
  sockaddr_un peer{.sun_family = AF_UNIX};
  path.copy(&peer.sun_path[0], sizeof peer.sun_path - 1);
  const int probe = ::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  const bool abandoned =
      ::connect(probe, reinterpret_cast<const sockaddr*>(&peer), sizeof peer) != 0 &&
      errno == ECONNREFUSED;
  ::close(probe);
  if (!abandoned) throw InputError("cannot bind " + address + ": another process is using it");
}

}  // namespace centmon
