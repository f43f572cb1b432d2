#include "centmon/online/event_publisher.hpp"

#include <boost/lockfree/spsc_queue.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <cstring>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "centmon/online/wire.hpp"
#include "config/require.hpp"
#include "transport/link.hpp"
#include "transport/thread.hpp"
#include "wire/event_codec.hpp"

namespace centmon {
namespace {

/// The thread looks at the queue this often, since waking it would cost the caller a system call.
constexpr std::chrono::milliseconds nap{1};
constexpr std::size_t taken_at_once = 1024;

/// The columns of a batch that is being filled. One that holds only zeros is left out, except for a
/// mask that is in use: without it, the monitor would select all of the events.
class OpenBatch {
 public:
  explicit OpenBatch(const std::vector<std::string>& names) : extra_values_(names.size()) {
    for (const std::string& name : names) extra_.push_back({name});
  }

  [[nodiscard]] std::size_t size() const { return n_hits_.size(); }
  [[nodiscard]] bool accepts(const DaqEvent& event) const {
    return n_hits_.empty() || (event.run == run_ && event.spill == spill_);
  }

  void add(const DaqEvent& event, const std::vector<float>& extra) {
    for (std::size_t c = 0; c < extra_.size(); ++c) {
      extra_values_[c].push_back(extra[c]);
      extra_[c].values = extra_values_[c].data();
    }
    run_ = event.run;
    spill_ = event.spill;
    n_hits_.push_back(event.n_hits);
    e_sp_.push_back(event.e_sp);
    event_id_.push_back(event.event_id);
    time_ns_.push_back(event.time_ns);
    fired_.push_back(event.trigger_fired);
    accepted_.push_back(event.trigger_accepted);
  }

  [[nodiscard]] EventColumns columns(bool with_fired, bool with_accepted) const {
    const auto if_used = [](const auto& column) {
      return std::ranges::any_of(column, [](auto value) { return value != 0; }) ? column.data()
                                                                                : nullptr;
    };
    return {.size = size(),
            .n_hits = n_hits_.data(),
            .e_sp = e_sp_.data(),
            .trigger_fired = with_fired ? fired_.data() : nullptr,
            .trigger_accepted = with_accepted ? accepted_.data() : nullptr,
            .event_id = if_used(event_id_),
            .time_ns = if_used(time_ns_),
            .run = run_,
            .spill = spill_,
            .extra = extra_.data(),
            .extra_count = extra_.size()};
  }

  void clear() {
    const auto clear_all = [](auto&... columns) { (columns.clear(), ...); };
    clear_all(n_hits_, e_sp_, event_id_, time_ns_, fired_, accepted_);
    for (std::vector<float>& values : extra_values_) values.clear();
  }

 private:
  std::uint32_t run_ = 0;
  std::optional<std::uint32_t> spill_;
  std::vector<float> n_hits_;
  std::vector<float> e_sp_;
  std::vector<std::uint64_t> event_id_;
  std::vector<std::uint64_t> time_ns_;
  std::vector<std::uint32_t> fired_;
  std::vector<std::uint32_t> accepted_;
  std::vector<std::vector<float>> extra_values_;
  std::vector<NamedColumn> extra_;
};

/// PUB reports success even when it drops a message. But a message that no receiver's queue took is
/// freed inside the call that sends it, on the sending thread, and that can be seen.
bool send_to_anyone(Socket& socket, std::string_view payload) {
  static thread_local const void* freed_here = nullptr;
  void* const bytes = std::memcpy(::operator new(payload.size()), payload.data(), payload.size());
  zmq::message_t message(bytes, payload.size(), [](void* data, void* /*hint*/) {
    freed_here = data;
    ::operator delete(data);
  });
  if (!socket.send(zmq::buffer(events_topic), zmq::send_flags::sndmore | zmq::send_flags::dontwait))
    return false;
  freed_here = nullptr;
  return socket.send(message, zmq::send_flags::dontwait) && freed_here != bytes;
}

Socket publishing_socket(Network& network, const PublisherConfig& config) {
  Socket socket = network.socket(config.pattern == Pattern::pub_sub ? zmq::socket_type::xpub
                                                                    : zmq::socket_type::push);
  socket.set(zmq::sockopt::sndhwm, config.queue_batches);
  socket.set(zmq::sockopt::linger, 500);
  socket.set(zmq::sockopt::immediate, true);
  return socket;
}

PublisherConfig checked(PublisherConfig config) {
  require(config.batch_events >= 1 && config.batch_events <= 250'000, "batch_events",
          config.batch_events, "must be from 1 to 250000");
  require(config.batch_seconds >= 0, "batch_seconds", config.batch_seconds, "must be 0 or more");
  require(config.queue_events >= 1, "queue_events", config.queue_events, "must be 1 or more");
  require(config.queue_batches >= 1, "queue_batches", config.queue_batches, "must be 1 or more");
  require(config.extra.size() <= most_extra_columns, "extra", config.extra.size(),
          "may have 256 names at most");
  for (const std::string& name : config.extra)
    require(!name.empty() && std::ranges::count(config.extra, name) == 1, "extra", in_quotes(name),
            "needs a name of its own");
  return config;
}

/// For a counter that only one thread raises, which then needs no locked instruction.
void raise_by(std::atomic<std::uint64_t>& counter, std::uint64_t amount) {
  counter.store(counter.load(std::memory_order_relaxed) + amount, std::memory_order_release);
}

}  // namespace

class EventPublisher::State {
 public:
  explicit State(PublisherConfig config)
      : queue(config.queue_events),
        extra_queue((config.queue_events + taken_at_once) * config.extra.size() + 1),
        unknown(config.extra.size(), NAN),
        config_(std::move(config)),
        network_(config_.network),
        link_(network_, publishing_socket(network_, config_),
              Endpoint::parse(config_.endpoint, Side::bind)) {
    address = link_.address();
    thread_ = start_thread("centmon publish", [this](const std::stop_token& stop) { run(stop); });
  }

  boost::lockfree::spsc_queue<DaqEvent> queue;
  /// An event's further values go in before it does, and come out after it.
  boost::lockfree::spsc_queue<float> extra_queue;
  std::vector<float> unknown;
  std::string address;
  ForkWatch fork;
  std::atomic<bool> has_fired = false;
  std::atomic<bool> has_accepted = false;
  /// Each thread's counters have a cache line of their own.
  alignas(64) std::atomic<std::uint64_t> offered = 0;
  std::atomic<std::uint64_t> dropped_queue_full = 0;
  alignas(64) std::atomic<std::uint64_t> sent = 0;
  std::atomic<std::uint64_t> dropped_no_receiver = 0;
  std::atomic<bool> has_receiver = false;
  std::atomic<int> flushers = 0;

 private:
  void run(const std::stop_token& stop) {
    std::vector<DaqEvent> taken(taken_at_once);
    std::vector<float> extra(unknown.size());
    for (bool last = false; !last;) {
      const bool stopping = stop.stop_requested();
      const std::size_t count = queue.pop(taken.data(), taken.size());
      last = stopping && count == 0;
      for (const DaqEvent& event : std::span(taken).first(count)) {
        if (!batch_.accepts(event)) send();
        if (batch_.size() == 0) opened_ = steady_unix_time();
        if (!extra.empty()) extra_queue.pop(extra.data(), extra.size());
        batch_.add(event, extra);
        if (batch_.size() == config_.batch_events) send();
      }
      const bool idle = count < taken.size();
      if (last || (idle && flushers > 0) || steady_unix_time() - opened_ >= config_.batch_seconds)
        send();
      if (stopping) continue;
      look_for_receivers(idle);
      if (idle) std::this_thread::sleep_for(nap);
    }
  }

  void look_for_receivers(bool idle) try {
    link_.tend(steady_unix_time());
    if (!idle) return;
    if (config_.pattern == Pattern::push_pull) {
      has_receiver = wait_for(link_.socket(), ZMQ_POLLOUT, 0);
    } else {
      subscriptions_.read(link_.socket());
      has_receiver = subscriptions_.any();
    }
  } catch (const std::exception&) {
    has_receiver = false;  // The host has ended its context.
  }

  void send() {
    if (batch_.size() == 0) return;
    EventColumns columns = batch_.columns(has_fired, has_accepted);
    columns.source = config_.source;
    // Events that the queue had no room for leave a gap, so that the monitor knows of them too.
    const std::uint64_t overflowed = dropped_queue_full / config_.batch_events;
    columns.sequence = sequence_++ + overflowed;
    bool taken = false;
    try {
      taken = send_to_anyone(link_.socket(), encoder_.encode(columns));
    } catch (const std::exception&) {
      taken = false;  // Nothing that goes wrong here may reach the DAQ.
    }
    raise_by(taken ? sent : dropped_no_receiver, batch_.size());
    batch_.clear();
  }

  PublisherConfig config_;
  Network network_;
  Link link_;
  Subscriptions subscriptions_{events_topic};
  OpenBatch batch_{config_.extra};
  EventEncoder encoder_;
  Time opened_ = 0;
  std::uint64_t sequence_ = 0;
  std::jthread thread_;
};

EventPublisher::EventPublisher(PublisherConfig config)
    : state_(std::make_unique<State>(checked(std::move(config)))) {}
EventPublisher::EventPublisher(EventPublisher&&) noexcept = default;
EventPublisher& EventPublisher::operator=(EventPublisher&& other) noexcept {
  const EventPublisher old(std::move(*this));
  state_ = std::move(other.state_);
  return *this;
}
EventPublisher::~EventPublisher() {
  // A child would wait for ever for threads that only its parent has.
  if (state_ && state_->fork.in_child()) std::ignore = state_.release();
}

bool EventPublisher::publish(const DaqEvent& event) noexcept { return publish(event, nullptr, 0); }

bool EventPublisher::publish(const DaqEvent& event, const float* extra,
                             std::size_t count) noexcept {
  raise_by(state_->offered, 1);
  send_masks(event.trigger_fired != 0, event.trigger_accepted != 0);
  const std::vector<float>& unknown = state_->unknown;
  if (unknown.empty() || state_->queue.write_available() > 0) {
    if (!unknown.empty())
      state_->extra_queue.push(count == unknown.size() ? extra : unknown.data(), unknown.size());
    if (state_->queue.push(event)) return true;
  }
  raise_by(state_->dropped_queue_full, 1);
  return false;
}

void EventPublisher::send_masks(bool fired, bool accepted) noexcept {
  const auto raise = [](std::atomic<bool>& flag) {
    if (!flag.load(std::memory_order_relaxed)) flag.store(true, std::memory_order_release);
  };
  if (fired) raise(state_->has_fired);
  if (accepted) raise(state_->has_accepted);
}

EventPublisher::Statistics EventPublisher::statistics() const noexcept {
  Statistics s{.sent = state_->sent,
               .dropped_queue_full = state_->dropped_queue_full,
               .dropped_no_receiver = state_->dropped_no_receiver};
  s.offered = state_->offered;  // Last, so that it is never less than the others' sum.
  return s;
}

bool EventPublisher::has_receiver() const noexcept { return state_->has_receiver; }

void EventPublisher::flush() {
  if (state_->fork.in_child())
    throw std::logic_error("a publisher does not work after a fork: make a new one in the child");
  const std::uint64_t offered = state_->offered;
  ++state_->flushers;
  for (Statistics s = statistics(); s.sent + s.dropped() < offered; s = statistics())
    std::this_thread::sleep_for(nap);
  --state_->flushers;
}

const std::string& EventPublisher::endpoint() const noexcept { return state_->address; }

}  // namespace centmon
