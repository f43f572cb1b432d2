#pragma once

#include <string>
#include <string_view>

#include "centmon/online/wire.hpp"
#include "transport/link.hpp"

namespace centmon {

/// A publishing socket that knows whether anyone wants results, so that none are made in vain.
class Outlet : public Link {
 public:
  /// A subscriber that falls `queue_messages` behind misses messages; the others do not.
  Outlet(Network& network, const std::string& endpoint, int queue_messages);

  /// Reads the subscriptions that have come.
  void read_subscriptions() { results_.read(socket()); }
  [[nodiscard]] bool results_wanted() const { return results_.any(); }

  void send(std::string_view topic, std::string_view payload) {
    send_message(socket(), topic, payload);
  }

 private:
  Subscriptions results_{results_topic};
};

}  // namespace centmon
