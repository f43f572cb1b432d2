#include "transport/gatekeeper.hpp"

#include <zmq_addon.hpp>

#include <algorithm>
#include <array>

#include "centmon/core/error.hpp"
#include "transport/thread.hpp"

namespace centmon {

std::shared_ptr<Gatekeeper> Gatekeeper::of(void* context) {
  static std::mutex mutex;
  static std::map<void*, std::weak_ptr<Gatekeeper>> living;
  const std::scoped_lock lock(mutex);
  std::erase_if(living, [](const auto& entry) { return entry.second.expired(); });
  std::shared_ptr<Gatekeeper> gatekeeper = living[context].lock();
  if (!gatekeeper) living[context] = gatekeeper = std::make_shared<Gatekeeper>(context);
  return gatekeeper;
}

Gatekeeper::Gatekeeper(void* context) : socket_(context, zmq::socket_type::rep) {
  if (zmq_bind(socket_.handle(), "inproc://zeromq.zap.01") != 0) {
    throw InputError(
        "the host's ZeroMQ context authenticates clients itself, so the allowed keys cannot be "
        "enforced on it");
  }
  thread_ = start_thread("centmon keys", [this](const std::stop_token& stop) {
    try {
      while (!stop.stop_requested()) {
        if (wait_for(socket_, ZMQ_POLLIN, 0.1)) answer();
      }
    } catch (const zmq::error_t&) {
      return;  // The host has ended its context, so no client is left to ask about.
    }
  });
}

std::string Gatekeeper::admit(std::vector<std::string> keys) {
  const std::scoped_lock lock(mutex_);
  const std::string domain = "centmon-" + std::to_string(domains_++);
  return allowed_.emplace(domain, std::move(keys)).first->first;
}

void Gatekeeper::forget(const std::string& domain) {
  const std::scoped_lock lock(mutex_);
  allowed_.erase(domain);
}

void Gatekeeper::answer() {
  enum Frame : std::uint8_t { request_id = 1, domain = 2, mechanism = 5, client_key = 6 };
  std::vector<zmq::message_t> request;
  if (!zmq::recv_multipart(socket_, std::back_inserter(request))) return;
  request.resize(client_key + 1);

  bool admitted = false;
  if (request[mechanism].to_string_view() == "CURVE" && request[client_key].size() == 32) {
    std::array<char, 41> key{};
    zmq_z85_encode(key.data(), request[client_key].data<std::uint8_t>(), 32);
    const std::scoped_lock lock(mutex_);
    const auto keys = allowed_.find(request[domain].to_string());
    // A host's own CURVE sockets on this context admitted everyone before there was a handler.
    admitted = keys == allowed_.end()
                   ? !request[domain].to_string_view().starts_with("centmon-")
                   : std::ranges::find(keys->second, key.data()) != keys->second.end();
  }
  const std::array<std::string_view, 6> reply{
      "1.0", request[request_id].to_string_view(), admitted ? "200" : "400", "", "", ""};
  for (std::size_t i = 0; i < reply.size(); ++i) {
    socket_.send(zmq::buffer(reply[i]),
                 i + 1 < reply.size() ? zmq::send_flags::sndmore : zmq::send_flags::none);
  }
}

}  // namespace centmon
