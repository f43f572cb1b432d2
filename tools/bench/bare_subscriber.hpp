#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <thread>

namespace centmon::bench {

/// The baseline: it receives and parses batches, and does nothing with them. As a relay it also
/// answers each with a ready-made message.
class BareSubscriber {
 public:
  /// Connects to both. It relays unless `output` is empty.
  BareSubscriber(const std::string& input, const std::string& output, std::string answer);

  [[nodiscard]] std::uint64_t events() const { return events_; }

 private:
  std::atomic<std::uint64_t> events_ = 0;
  std::jthread thread_;
};

}  // namespace centmon::bench
