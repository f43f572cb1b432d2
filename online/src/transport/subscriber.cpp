#include "centmon/online/subscriber.hpp"

#include "transport/inlet.hpp"

namespace centmon {

struct Subscriber::State {
  Network network;
  Inlet inlet;

  State(const InletConfig& config, const NetworkOptions& options)
      : network(options), inlet(network, config) {}
};

Subscriber::Subscriber(const std::string& endpoint, const std::vector<std::string>& topics,
                       const NetworkOptions& options)
    : state_(std::make_unique<State>(
          InletConfig{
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
    const double left = deadline - steady_unix_time();
    if (!inlet.wait(ZMQ_POLLIN, left) || left < -1) return std::nullopt;
  }
}

}  // namespace centmon
