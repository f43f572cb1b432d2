#include "centmon/online/subscriber.hpp"

#include <algorithm>

#include "transport/inlet.hpp"

namespace centmon {

struct Subscriber::State {
  Network network;
  Inlet inlet;

  State(const Inlet::Config& config, const NetworkOptions& options)
      : network(options), inlet(network, config) {}
};

Subscriber::Subscriber(const std::string& endpoint, const std::vector<std::string>& topics,
                       const NetworkOptions& options)
    : state_(std::make_unique<State>(
          Inlet::Config{
              .endpoint = endpoint, .topics = topics, .largest_message = std::int64_t{256} << 20U},
          options)) {}
Subscriber::Subscriber(Subscriber&&) noexcept = default;
Subscriber& Subscriber::operator=(Subscriber&&) noexcept = default;
Subscriber::~Subscriber() = default;

std::optional<Subscriber::Message> Subscriber::receive(double timeout_seconds) {
  Inlet& inlet = state_->inlet;
  const Time deadline = steady_unix_time() + timeout_seconds;
  for (Frames frames;;) {
    while (frames.receive(inlet.socket())) {
      if (frames.count == 2) return Message{frames.first.to_string(), frames.last.to_string()};
    }
    const Time now = steady_unix_time();
    inlet.tend(now, [](Inlet::News) {});
    if (now >= deadline) return std::nullopt;
    wait_for(inlet.socket(), ZMQ_POLLIN, std::min(deadline - now, 0.2));
  }
}

}  // namespace centmon
