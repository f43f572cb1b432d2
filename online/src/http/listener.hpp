#pragma once

#include <unistd.h>

#include <string>
#include <utility>

namespace centmon::http {

/// Closes a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

/// A listening socket.
struct Listener {
  Descriptor socket;
  /// What to type into a browser, with the port that was chosen.
  std::string url;

  /// Takes HOST:PORT. Without a host it is loopback, and the host `*` is every interface. The port
  /// 0 or `*` is any free one. Throws `InputError` if the address is wrong or in use.
  static Listener open(const std::string& address);
};

}  // namespace centmon::http
