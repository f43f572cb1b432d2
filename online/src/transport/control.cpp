#include <fmt/core.h>

#include "centmon/core/text.hpp"
#include "centmon/v1/control.pb.h"
#include "transport/control_server.hpp"
#include "transport/thread.hpp"

namespace centmon {

ControlServer::ControlServer(Network& network, const std::string& endpoint, Handler handler)
    : link_(network, network.socket(zmq::socket_type::rep), Endpoint::parse(endpoint, Side::bind)),
      handler_(std::move(handler)),
      thread_(start_thread("centmon control", [this](const std::stop_token& stop) {
        try {
          while (!stop.stop_requested()) {
            if (link_.wait(ZMQ_POLLIN, 0.1)) answer();
          }
        } catch (const zmq::error_t&) {
          return;  // The host has ended its context; the event thread reports that.
        }
      })) {}

void ControlServer::answer() {
  Frames frames;
  if (!frames.receive(link_.socket())) return;
  v1::ControlRequest request;
  const bool understood =
      frames.count == 1 &&
      request.ParseFromArray(frames.first.data(), static_cast<int>(frames.first.size())) &&
      v1::ControlRequest::Verb_IsValid(request.verb()) &&
      request.verb() != v1::ControlRequest::VERB_UNSPECIFIED;
  const ControlReply reply =
      understood ? handler_({.verb = static_cast<Verb>(request.verb()),
                             .check = request.check(),
                             .seconds = request.has_seconds() ? request.seconds()
                                                              : ControlRequest{}.seconds,
                             .note = request.note()})
                 : ControlReply{.message = "the request is not a ControlRequest with a known verb"};
  v1::ControlReply out;
  out.set_ok(reply.ok &&
             (reply.snapshot.empty() || out.mutable_snapshot()->ParseFromString(reply.snapshot)));
  out.set_message(valid_utf8(reply.message));
  link_.socket().send(zmq::buffer(out.SerializeAsString()), zmq::send_flags::dontwait);
}

ControlReply send_command(const std::string& endpoint, Verb verb, double timeout_seconds,
                          const NetworkOptions& options) {
  return send_command(endpoint, ControlRequest{.verb = verb}, timeout_seconds, options);
}

ControlReply send_command(const std::string& endpoint, const ControlRequest& request,
                          double timeout_seconds, const NetworkOptions& options) {
  Network network(options);
  Socket socket = network.socket(zmq::socket_type::req);
  socket.set(zmq::sockopt::maxmsgsize, std::int64_t{256} << 20U);
  // So that the request waits for a connection that is accepted, and is not lost with another.
  socket.set(zmq::sockopt::immediate, true);
  Link link(network, std::move(socket), Endpoint::parse(endpoint, Side::connect));
  const std::string& address = link.address();
  v1::ControlRequest out;
  out.set_verb(static_cast<v1::ControlRequest::Verb>(request.verb));
  out.set_check(valid_utf8(request.check));
  if (request.verb == Verb::mute) out.set_seconds(request.seconds);
  out.set_note(valid_utf8(request.note));
  Frames frames;
  if (!link.wait(ZMQ_POLLOUT, timeout_seconds) ||
      !link.socket().send(zmq::buffer(out.SerializeAsString()), zmq::send_flags::dontwait) ||
      !link.wait(ZMQ_POLLIN, timeout_seconds) || !frames.receive(link.socket())) {
    throw std::runtime_error(
        fmt::format("no answer from {} within {:g} s: no daemon has `control` there, or it does "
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
