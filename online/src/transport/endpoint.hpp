#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace centmon {

enum class Side : std::uint8_t { bind, connect };

struct Endpoint {
  std::string address;
  Side side;

  /// Throws `InputError` if `text` is not an endpoint.
  static Endpoint parse(const std::string& text, Side usual);

  /// Whether only this machine can reach it.
  [[nodiscard]] bool is_local() const;
  [[nodiscard]] bool is_inproc() const { return address.starts_with("inproc://"); }

  /// The host to connect to, if that is given by a name; else empty.
  [[nodiscard]] std::string host_name() const;
  /// The address with each of that name's numbers in its place, IPv4 first. It may take long, and
  /// throws `std::runtime_error` with the cause.
  [[nodiscard]] std::vector<std::string> resolved() const;

  /// Binding ipc:// deletes whatever is at the path. This throws `InputError` unless that is
  /// nothing, or a socket that nobody listens on.
  void require_free_path() const;
};

}  // namespace centmon
