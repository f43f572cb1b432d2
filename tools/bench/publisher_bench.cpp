#include <zmq.hpp>

#include <thread>

#include "bench/bare_subscriber.hpp"
#include "bench/measure.hpp"
#include "centmon/online/event_publisher.hpp"
#include "centmon/online/time.hpp"

namespace centmon::bench {
namespace {

/// Calls in bursts that the queue has room for, since a dropped event would cost less. Only the
/// bursts are timed.
Rate calls(const Workload& workload, EventPublisher& publisher) {
  std::vector<double> bursts;
  const Time start = steady_unix_time();
  for (Time now = start; now - start < workload.seconds / 2;) {
    constexpr std::size_t burst = 16'384;
    publisher.flush();
    const Time before = steady_unix_time();
    for (std::size_t i = 0; i < burst; ++i)
      publisher.publish({workload.n_hits[i], workload.e_sp[i]});
    now = steady_unix_time();
    bursts.push_back((now - before) / burst);
  }
  if (publisher.statistics().dropped_queue_full > 0)
    throw std::runtime_error("the publisher's queue was full");
  const double seconds = median(std::move(bursts));
  return {.per_second = 1 / seconds, .cpu_ns_each = 1e9 * seconds};
}

void wait_for_receiver(const EventPublisher& publisher) {
  while (!publisher.has_receiver()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

}  // namespace

Comparison publisher_cost(const Workload& workload, bool stalled) {
  const PublisherConfig config{.endpoint = "tcp://127.0.0.1:*", .queue_batches = 16};
  return compare(
      workload, stalled ? "publish_stalled" : "publish_unheard", "a subscriber that reads",
      [&] {
        EventPublisher publisher(config);
        zmq::context_t context;
        zmq::socket_t deaf(context, zmq::socket_type::sub);
        if (stalled) {
          deaf.set(zmq::sockopt::rcvhwm, 1);
          deaf.set(zmq::sockopt::rcvbuf, 4096);
          deaf.set(zmq::sockopt::subscribe, "");
          deaf.connect(publisher.endpoint());
          wait_for_receiver(publisher);
        }
        while (publisher.statistics().dropped() == 0) calls(workload, publisher);
        const Rate rate = calls(workload, publisher);
        deaf.close();
        return rate;
      },
      [&] {
        EventPublisher publisher(config);
        const BareSubscriber reader(publisher.endpoint(), "", "");
        wait_for_receiver(publisher);
        return calls(workload, publisher);
      });
}

}  // namespace centmon::bench
