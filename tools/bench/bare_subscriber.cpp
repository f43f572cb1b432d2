#include "bench/bare_subscriber.hpp"

#include <zmq.hpp>

#include "centmon/online/wire.hpp"
#include "centmon/v1/events.pb.h"

namespace centmon::bench {

BareSubscriber::BareSubscriber(const std::string& input, const std::string& output,
                               std::string answer)
    : thread_([=, this, answer = std::move(answer)](const std::stop_token& stop) {
        zmq::context_t context;
        zmq::socket_t in(context, zmq::socket_type::sub);
        zmq::socket_t out(context, zmq::socket_type::pub);
        in.set(zmq::sockopt::subscribe, events_topic);
        in.set(zmq::sockopt::rcvtimeo, 50);
        in.set(zmq::sockopt::linger, 0);
        out.set(zmq::sockopt::linger, 0);
        in.connect(input);
        if (!output.empty()) out.connect(output);
        zmq::message_t topic;
        zmq::message_t payload;
        v1::EventBatch batch;
        for (std::uint64_t events = 0; !stop.stop_requested();) {
          if (!in.recv(topic) || !in.recv(payload) ||
              !batch.ParseFromArray(payload.data(), static_cast<int>(payload.size())))
            continue;
          if (!output.empty()) {
            out.send(zmq::buffer(results_topic), zmq::send_flags::sndmore);
            out.send(zmq::buffer(answer));
          }
          events_.store(events += static_cast<std::uint64_t>(batch.n_hits_size()),
                        std::memory_order_relaxed);
        }
      }) {}

}  // namespace centmon::bench
