#include "daemon/event_loop.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace centmon {
namespace {

constexpr int messages_per_turn = 256;
/// Polling costs as much as many small messages, so a busy loop does it only this often.
constexpr double busy_seconds = 0.002;
constexpr double tending_seconds = 0.1;
constexpr double draining_seconds = 0.5;

/// A full input queue is answered in one go, and ZeroMQ learns of freed room only by halves.
constexpr int results_per_input_message = 3;
/// Each snapshot is complete, so a subscriber that lags needs only the latest few.
constexpr int snapshot_queue = 64;

}  // namespace

EventLoop::EventLoop(Network& network, const DaemonConfig& config,
                     std::shared_ptr<const Setup> setup, Reporter& reporter, Mailbox& mailbox)
    : reporter_(&reporter), mailbox_(&mailbox) {
  const int result_queue = results_per_input_message * config.queue_messages;
  const auto queue_bytes = static_cast<std::size_t>(config.queue_megabytes * 1e6);
  const bool results_apart = !config.results.empty() && config.results != config.publish;
  if (!config.publish.empty()) {
    snapshots_ = &outlets_.emplace_back(
        network, config.publish, results_apart || config.merge ? snapshot_queue : result_queue,
        queue_bytes);
  }
  results_ = results_apart
                 ? &outlets_.emplace_back(network, config.results, result_queue, queue_bytes)
                 : snapshots_;
  for (const InputConfig& input : config.inputs) {
    const std::string_view topic = config.merge ? snapshot_topic : events_topic;
    inlets_.emplace_back(
        network,
        InletConfig{
            .endpoint = input.endpoint,
            .pattern = input.pattern,
            .topics = {input.records ? input.records->topic : std::string(topic)},
            .queue_messages = config.merge ? snapshot_queue : config.queue_messages,
            .queue_bytes = queue_bytes,
            .largest_message = static_cast<std::int64_t>(config.largest_message_megabytes * 1e6),
            .server_key = input.server_key});
  }
  intake_ = config.merge ? snapshot_intake(std::move(setup), config, reporter)
                         : event_intake(std::move(setup), config, reporter, results_);
  for (Inlet& inlet : inlets_)
    items_.push_back({.socket = inlet.socket().handle(), .events = ZMQ_POLLIN});
  for (Outlet& outlet : outlets_)
    items_.push_back({.socket = outlet.socket().handle(), .events = ZMQ_POLLIN});
  items_.push_back({.fd = mailbox.descriptor(), .events = ZMQ_POLLIN});
}

void EventLoop::fill(Daemon::Addresses& addresses) const {
  for (const Inlet& inlet : inlets_) addresses.inputs.push_back(inlet.address());
  if (snapshots_ != nullptr) addresses.publish = snapshots_->address();
  if (results_ != nullptr) addresses.results = results_->address();
}

void EventLoop::publish(std::string snapshot) {
  if (snapshots_ != nullptr && snapshots_->make_room()) snapshots_->send(snapshot_topic, snapshot);
}

/// Gives each ready input turns, until all are empty or it is time to poll. True if any had
/// messages.
bool EventLoop::take_turns() {
  const Time start = steady_unix_time();
  bool any = false;
  Time now = start;
  while (now - start < busy_seconds) {
    bool took = false;
    for (std::uint32_t i = 0; i < inlets_.size(); ++i) {
      if (items_[i].revents == 0) continue;
      const int taken = intake_->take(i, inlets_[i], messages_per_turn, now);
      while (inlets_[i].has_read_ahead()) intake_->take(i, inlets_[i], 1, now);
      if (taken == 0) items_[i].revents = 0;
      took = took || taken > 0;
    }
    if (!took) break;
    any = true;
    now = steady_unix_time();
  }
  return any;
}

void EventLoop::wait(double seconds) {
  wait_for(items_, seconds);
  for (std::size_t i = 0; i < outlets_.size(); ++i) {
    if (items_[inlets_.size() + i].revents != 0) outlets_[i].read_subscriptions();
  }
  if (items_.back().revents != 0) mailbox_->run_waiting();
}

void EventLoop::tend_links(Time now) {
  const auto tell = [&](const char* role, const Link& link, Link::News news) {
    reporter_->note(news == Link::News::connected ? LogLevel::info : LogLevel::warning,
                    fmt::format("{} {}", link.address(), static_cast<int>(news)), [&] {
                      return fmt::format("the {} {} {}", role, link.address(), link.describe(news));
                    });
  };
  for (Inlet& inlet : inlets_) {
    inlet.tend(now, [&](Link::News news) {
      if (news == Link::News::oversized) intake_->count_oversized(now);
      tell("input", inlet, news);
    });
    inlet.follow_senders();
  }
  for (Outlet& outlet : outlets_)
    outlet.tend(now, [&](Link::News news) { tell("output", outlet, news); });
}

void EventLoop::run(const std::stop_token& stop) {
  const std::stop_callback wake(stop, [&] { mailbox_->post([] {}); });
  for (Time tended = 0; !stop.stop_requested();) {
    const Time now = steady_unix_time();
    intake_->advance(now);
    if (now - tended >= tending_seconds) tend_links(tended = now);
    wait(std::min(intake_->deadline() - now, tending_seconds));
    take_turns();
  }
  const Time limit = steady_unix_time() + draining_seconds;
  wait(0);
  while (take_turns() && steady_unix_time() < limit) wait(0.02);
}

}  // namespace centmon
