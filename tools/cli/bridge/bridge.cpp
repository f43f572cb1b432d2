#include "cli/bridge/bridge.hpp"

#include <fmt/core.h>
#include <zmq.hpp>

#include <algorithm>
#include <cmath>
#include <span>

#include "centmon/core/error.hpp"
#include "centmon/core/text.hpp"
#include "centmon/online/event_publisher.hpp"
#include "centmon/online/time.hpp"
#include "cli/arguments.hpp"
#include "cli/bridge/root_worker.hpp"
#include "cli/daemon_arguments.hpp"
#include "cli/signals.hpp"

namespace centmon::cli {
namespace {

/// The defined columns, and where each goes in an event.
struct Columns {
  std::vector<std::string> names;
  std::vector<std::string> formulas;
  std::vector<std::string> extra;

  explicit Columns(const std::vector<std::string>& definitions) {
    for (const std::string& definition : definitions) {
      const std::size_t sign = definition.find('=');
      if (sign == 0 || sign == std::string::npos || sign + 1 == definition.size())
        throw InputError("--define " + definition + ": give NAME=FORMULA");
      if (has(definition.substr(0, sign)))
        throw InputError("--define has " + definition.substr(0, sign) + " twice");
      const std::string& name = names.emplace_back(definition.substr(0, sign));
      formulas.push_back(definition.substr(sign + 1));
      if (DaqEvent event; !put(event, name, 0)) extra.push_back(name);
    }
    if (!has("n_hits")) throw InputError("the bridge needs --define n_hits=FORMULA");
  }

  [[nodiscard]] bool has(const std::string& name) const {
    return std::ranges::count(names, name) > 0;
  }

  /// False if the column is a further one. Throws `InputError` if the value does not fit it.
  static bool put(DaqEvent& event, const std::string& name, double value) {
    const auto whole = [&]<typename Number>(Number& to) {
      if (!(value >= 0 && value < std::ldexp(1, 8 * sizeof to)) || value != std::floor(value))
        throw InputError(fmt::format("its {} is {}, and must be a whole number of {} bits", name,
                                     value, 8 * sizeof to));
      to = static_cast<Number>(value);
      return true;
    };
    if (name == "run") return whole(event.run);
    if (name == "spill") return whole(event.spill.emplace());
    if (name == "event_id") return whole(event.event_id);
    if (name == "time_ns") return whole(event.time_ns);
    if (name == "trigger_fired") return whole(event.trigger_fired);
    if (name == "trigger_accepted") return whole(event.trigger_accepted);
    if (name != "n_hits" && name != "e_sp") return false;
    (name == "n_hits" ? event.n_hits : event.e_sp) = static_cast<float>(value);
    return true;
  }

  /// All of a message's events, or none.
  void publish(std::span<const double> values, EventPublisher& publisher) const {
    std::vector<DaqEvent> events(values.size() / names.size());
    std::vector<float> further;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!put(events[i / names.size()], names[i % names.size()], values[i]))
        further.push_back(static_cast<float>(values[i]));
    }
    for (std::size_t i = 0; i < events.size(); ++i)
      publisher.publish(events[i], further.data() + i * extra.size(), extra.size());
  }
};

/// A cause has a sender's names in it, and may list many leaves.
constexpr std::size_t longest_cause = 2000;

zmq::socket_t connected(zmq::context_t& context, const std::string& endpoint, bool pull) try {
  zmq::socket_t socket(context, pull ? zmq::socket_type::pull : zmq::socket_type::sub);
  socket.set(zmq::sockopt::linger, 0);
  socket.set(zmq::sockopt::rcvtimeo, 100);
  socket.set(zmq::sockopt::maxmsgsize, std::int64_t{1} << 28U);
  socket.set(zmq::sockopt::ipv6, endpoint.find('[') != std::string::npos);
  socket.set(zmq::sockopt::tcp_keepalive, 1);
  socket.set(zmq::sockopt::tcp_keepalive_idle, 5);
  socket.set(zmq::sockopt::tcp_keepalive_intvl, 2);
  if (!pull) socket.set(zmq::sockopt::subscribe, "");
  socket.connect(endpoint.substr(endpoint.starts_with('>') ? 1 : 0));
  return socket;
} catch (const zmq::error_t& error) {
  throw InputError("cannot connect to " + endpoint + ": " + error.what());
}

}  // namespace

std::vector<Option> Bridge::options() {
  std::vector<Option> all{
      {"--from", "EP", &from,
       "For bridge: the sender of ROOT objects, which it connects to and trusts"},
      {"--to", "EP", &to, "For bridge: where to publish the events; binds unless it starts with >"},
      {"--define", "NAME=FORMULA", &definitions,
       "For bridge: n_hits, e_sp, run, a mask or any further column"},
      {"--load", "LIBRARY", &libraries,
       "For bridge: a library with the experiment's classes; may repeat"},
      {"--pull", "", &pull, "For bridge: the sender pushes, and does not publish"},
      {"--source", "NAME", &source, "For bridge: its name as a sender (bridge)"}};
  for (Option& option : key_options(keys)) all.push_back(std::move(option));
  return all;
}

int Bridge::run() const {
  if (from.empty() || to.empty()) throw InputError("the bridge needs --from and --to");
  if (from.starts_with('@') || from.find('*') != std::string::npos) {
    throw InputError("--from " + from +
                     ": the bridge never binds its input, since ROOT trusts whatever it is sent; "
                     "name the sender's address");
  }
  if (std::ranges::count(libraries, "") > 0) throw InputError("--load has no library");
  const Columns columns(definitions);
  const Signals signals;
  bool stopping = false;
  const auto stopped = [&] { return stopping = stopping || signals.stopped(); };
  EventPublisher publisher(
      {.endpoint = to, .source = source, .network = {.keys = keys}, .extra = columns.extra});
  publisher.send_masks(columns.has("trigger_fired"), columns.has("trigger_accepted"));
  RootWorker worker(libraries, columns.formulas, stopped);
  zmq::context_t context;
  zmq::socket_t input = connected(context, from, pull);
  note("publishing on " + publisher.endpoint());

  std::uint64_t messages = 0;
  std::uint64_t unreadable = 0;
  Time last_complaint = 0;
  for (zmq::message_t frame; !stopped();) {
    while (worker.has_room() && input.recv(frame, worker.is_idle() ? zmq::recv_flags::none
                                                                   : zmq::recv_flags::dontwait)) {
      if (!frame.more()) worker.give(frame.to_string());
    }
    if (worker.is_idle()) continue;
    RootWorker::Answer answer = worker.take();
    ++messages;
    try {
      columns.publish(answer.values, publisher);
    } catch (const InputError& error) {
      answer.failure = error.what();
    }
    if (answer.failure.empty() || (++unreadable > 5 && steady_unix_time() - last_complaint < 5))
      continue;
    last_complaint = steady_unix_time();
    note(fmt::format("warning: {} messages left out so far; the last: {}", unreadable,
                     printable_up_to(answer.failure, longest_cause)));
  }
  publisher.flush();
  const EventPublisher::Statistics counts = publisher.statistics();
  note(fmt::format("{} messages, {} of them unreadable; {} events sent, {} dropped", messages,
                   unreadable, counts.sent, counts.dropped()));
  return 0;
}

}  // namespace centmon::cli
