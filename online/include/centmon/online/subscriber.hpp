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
  /// The two frames of a message.
  struct Message {
    std::string topic;  ///< "results" or "snapshot".
    /// A serialised `ResultBatch` or `Snapshot`; `wire.hpp` has functions that read them.
    std::string payload;
  };

  /// Throws `InputError` if the endpoint or the keys cannot be used.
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
