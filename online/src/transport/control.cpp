#include <fmt/core.h>

#include "centmon/core/text.hpp"
#include "centmon/v1/control.pb.h"
#include "transport/control_server.hpp"
#include "transport/thread.hpp"

namespace centmon {

ControlServer::ControlServer(Network& network, const std::string& endpoint, Handler handler)
    : socket_(network.socket(zmq::socket_type::rep)),
      address_(network.attach(socket_, Endpoint::parse(endpoint, Side::bind))),
      handler_(std::move(handler)),
      thread_(start_thread("centmon control", [this](const std::stop_token& stop) {
        try {
          while (!stop.stop_requested()) {
            if (wait_for(socket_, ZMQ_POLLIN, 0.1)) answer();
          }
        } catch (const zmq::error_t&) {
          return;  // The host has ended its context; the event thread reports that.
        }
      })) {}

void ControlServer::answer() {
  Frames frames;
  if (!frames.receive(socket_)) return;
  v1::ControlRequest request;
  const bool understood =
      frames.count == 1 &&
      request.ParseFromArray(frames.first.data(), static_cast<int>(frames.first.size())) &&
      v1::ControlRequest::Verb_IsValid(request.verb()) &&
      request.verb() != v1::ControlRequest::VERB_UNSPECIFIED;
  const ControlReply reply =
      understood ? handler_(static_cast<Verb>(request.verb()))
                 : ControlReply{.message = "the request is not a ControlRequest with a known verb"};
  v1::ControlReply out;
  out.set_ok(reply.ok &&
             (reply.snapshot.empty() || out.mutable_snapshot()->ParseFromString(reply.snapshot)));
  out.set_message(valid_utf8(reply.message));
  socket_.send(zmq::buffer(out.SerializeAsString()), zmq::send_flags::dontwait);
}

ControlReply send_command(const std::string& endpoint, Verb verb, double timeout_seconds,
                          const NetworkOptions& options) {
  Network network(options);
  Socket socket = network.socket(zmq::socket_type::req);
  socket.set(zmq::sockopt::maxmsgsize, std::int64_t{256} << 20U);
  const std::string address = network.attach(socket, Endpoint::parse(endpoint, Side::connect));
  v1::ControlRequest request;
  request.set_verb(static_cast<v1::ControlRequest::Verb>(verb));
  Frames frames;
  if (!wait_for(socket, ZMQ_POLLOUT, timeout_seconds) ||
      !socket.send(zmq::buffer(request.SerializeAsString()), zmq::send_flags::dontwait) ||
      !wait_for(socket, ZMQ_POLLIN, timeout_seconds) || !frames.receive(socket)) {
    throw std::runtime_error(
        fmt::format("no answer from {} within {:g} s: no daemon has --control there, or it does "
                    "not allow this key",
                    address, timeout_seconds));
  }
  v1::ControlReply reply;
  if (!reply.ParseFromString(frames.first.to_string()))
    throw std::runtime_error("the answer from " + address + " is not a ControlReply");
  return {.ok = reply.ok(),
          .message = reply.message(),
          .snapshot = reply.has_snapshot() ? reply.snapshot().SerializeAsString() : ""};
}

}  // namespace centmon
