#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "centmon/online/event_batch.hpp"
#include "centmon/online/network.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Sends batches of events, and waits for slow receivers in place of dropping anything. That suits
/// a replay or a test; a DAQ must never wait, and uses `EventPublisher`.
class BatchSender {
 public:
  /// Binds by default.
  BatchSender(const std::string& endpoint, Pattern pattern, const NetworkOptions& options = {});
  BatchSender(BatchSender&&) noexcept;
  BatchSender& operator=(BatchSender&&) noexcept;
  /// Waits a few seconds at most for what is still queued.
  ~BatchSender();

  /// Whether `count` receivers have subscribed. A subscriber misses all that was sent before it
  /// did.
  bool wait_for_subscribers(int count, double timeout_seconds);

  /// False if a receiver's queue stayed full for that long; the batch was then not sent.
  bool send(const EventColumns& batch, double timeout_seconds);

  /// With the port that was chosen.
  [[nodiscard]] const std::string& endpoint() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace centmon
