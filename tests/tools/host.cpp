// A host with a Protobuf, a ZeroMQ and classes of our schema of its own, beside the portable
// libraries. tools/portable/check.sh builds it.
#include <centmon/core/classifier.hpp>
#include <centmon/online/event_publisher.hpp>
#include <zmq.hpp>

#include <iostream>

#include "centmon/v1/events.pb.h"

int main(int /*argc*/, char** argv) {
  const centmon::Classifier classifier{centmon::load_calibration(argv[1])};
  centmon::PublisherConfig config;
  config.endpoint = "tcp://127.0.0.1:*";
  centmon::EventPublisher publisher{config};
  zmq::context_t context;
  zmq::socket_t socket(context, zmq::socket_type::sub);
  socket.set(zmq::sockopt::subscribe, "events");
  socket.set(zmq::sockopt::rcvtimeo, 100);
  socket.connect(publisher.endpoint());
  zmq::message_t frame;
  for (int tries = 0; tries < 600 && !socket.recv(frame); ++tries) publisher.publish({142.5F, 160});
  centmon::v1::EventBatch batch;
  if (!socket.recv(frame) || !batch.ParseFromString(frame.to_string())) return 1;
  if (classifier.classify({batch.n_hits(0), batch.e_sp(0)}).centrality_class != 1) return 1;

  config.network.zmq_context = context.handle();
  try {
    const centmon::EventPublisher on_the_hosts_context{config};
  } catch (const centmon::InputError& error) {
    std::cout << "refused, as it must be: " << error.what() << '\n';
    return 0;
  }
  return 1;
}
