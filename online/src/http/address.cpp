#include "http/address.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <charconv>

#include "centmon/core/text.hpp"

namespace centmon::http {

InputError cannot_serve(const std::string& address, const std::string& cause) {
  return InputError(fmt::format("cannot serve HTTP at {}: {}", printable(address), cause));
}

Address Address::parse(const std::string& text) {
  const std::size_t colon = text.rfind(':');
  std::string host = colon == std::string::npos ? "" : text.substr(0, colon);
  std::string port = colon == std::string::npos ? text : text.substr(colon + 1);
  if (port == "*") port = "0";
  std::uint16_t number = 0;
  const char* const end = port.data() + port.size();
  const auto parsed = std::from_chars(port.data(), end, number);
  if (parsed.ec != std::errc{} || parsed.ptr != end || host.find('/') != std::string::npos)
    throw cannot_serve(text, "write it as HOST:PORT, such as 127.0.0.1:8080");
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  if (host.empty() || host == "localhost") host = "127.0.0.1";
  return {host == "*" ? "0.0.0.0" : host, number};
}

std::string Address::url() const {
  // Browsers refuse the address that stands for every interface.
  if (std::array<char, 256> name{};
      (host == "0.0.0.0" || host == "::") && ::gethostname(name.data(), name.size() - 1) == 0)
    return fmt::format("http://{}:{}/", name.data(), port);
  return fmt::format("http://{}:{}/", host.find(':') != std::string::npos ? "[" + host + "]" : host,
                     port);
}

}  // namespace centmon::http
