#include "centmon/online/time.hpp"

#include <chrono>

namespace centmon {

Time steady_unix_time() {
  const auto seconds = [](auto point) {
    return std::chrono::duration<double>(point.time_since_epoch()).count();
  };
  static const double offset =
      seconds(std::chrono::system_clock::now()) - seconds(std::chrono::steady_clock::now());
  return offset + seconds(std::chrono::steady_clock::now());
}

}  // namespace centmon
