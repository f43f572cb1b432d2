#pragma once

#include <atomic>
#include <memory>
#include <string>
#include <string_view>

#include "centmon/online/wire.hpp"
#include "transport/link.hpp"

namespace centmon {

/// A publishing socket that knows whether anyone wants results, so that none are made in vain.
///
/// A subscriber that falls `queue_messages` behind misses messages; the others do not. ZeroMQ has
/// no such limit in bytes, so the outlet counts those that ZeroMQ has not given back. Past
/// `queue_bytes`, it ends the connections that take nothing, which frees their queues.
class Outlet : public Link {
 public:
  Outlet(Network& network, const std::string& endpoint, int queue_messages,
         std::size_t queue_bytes);

  /// Reads the subscriptions that have come.
  void read_subscriptions() { results_.read(socket()); }
  [[nodiscard]] bool results_wanted() const { return results_.any(); }

  /// False if no subscriber could take another message. Ask before making one.
  bool make_room() { return *held_bytes_ < most_bytes_ || free_queues(); }

  /// A large `payload` is moved from.
  void send(std::string_view topic, std::string& payload);

 private:
  bool free_queues();
  bool wait_for_room(Time deadline);
  /// False if all connections are stalled, so that ending them would help nobody.
  bool end_stalled_connections();

  Subscriptions results_{results_topic};
  std::size_t most_bytes_;
  /// A whole queue of messages up to this size is small beside the limit, so they are not counted.
  std::size_t largest_uncounted_;
  /// ZeroMQ's thread lowers it, perhaps after the outlet has gone.
  std::shared_ptr<std::atomic<std::size_t>> held_bytes_ =
      std::make_shared<std::atomic<std::size_t>>();
  /// When a subscriber that reads has had the time to take the last message. A dropped one's queue
  /// is waited for from then on.
  Time last_message_due_ = 0;
  /// The time since then earns further waits, so that a slow subscriber cannot set our pace.
  Time waits_paid_until_ = 0;
};

}  // namespace centmon
