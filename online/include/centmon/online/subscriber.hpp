#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "centmon/online/network.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Receives a daemon's results or snapshots. It connects by default, and reconnects by itself.
class Subscriber {
 public:
  struct Message {
    std::string topic;
    /// A serialised `ResultBatch` or `Snapshot`; `wire.hpp` has functions that read them.
    std::string payload;
  };

  Subscriber(const std::string& endpoint, const std::vector<std::string>& topics,
             const NetworkOptions& options = {});
  Subscriber(Subscriber&&) noexcept;
  Subscriber& operator=(Subscriber&&) noexcept;
  ~Subscriber();

  /// Nothing if no message came in time.
  std::optional<Message> receive(double timeout_seconds);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace centmon
