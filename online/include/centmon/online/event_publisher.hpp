#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "centmon/online/network.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// One event of a DAQ. Only the observables are needed.
struct DaqEvent {
  float n_hits = 0;
  float e_sp = 0;
  std::uint32_t run = 0;  ///< 0 joins the present run.
  std::optional<std::uint32_t> spill;
  std::uint64_t event_id = 0;          ///< It comes back with the result.
  std::uint64_t time_ns = 0;           ///< So does this.
  std::uint32_t trigger_fired = 0;     ///< The trigger bits before prescaling.
  std::uint32_t trigger_accepted = 0;  ///< Those after it.
};

/// Where an `EventPublisher` sends, and how it batches.
struct PublisherConfig {
  /// Binds, unless it starts with `>`.
  std::string endpoint = "tcp://127.0.0.1:5555";
  std::string source = "daq";          ///< The name by which counters and alarms know this sender.
  Pattern pattern = Pattern::pub_sub;  ///< Each daemon gets every batch, or a part of them.
  /// A batch leaves when it has this many events.
  std::size_t batch_events = 1024;
  /// It also leaves when its first event is this old.
  double batch_seconds = 0.05;
  /// The events that may wait for the publisher's thread.
  std::size_t queue_events = 65'536;
  /// The batches that may wait for each receiver.
  int queue_batches = 256;
  NetworkOptions network;  ///< The keys, and the host's ZeroMQ context.
  /// The names of the further columns.
  std::vector<std::string> extra;
};

/// The DAQ's side: one call an event, which copies it into a queue and nothing more. A thread of
/// the publisher's own makes the batches and sends them.
class EventPublisher {
 public:
  /// Throws `InputError` if the endpoint or a setting cannot be used.
  explicit EventPublisher(PublisherConfig config = {});
  EventPublisher(EventPublisher&&) noexcept;
  EventPublisher& operator=(EventPublisher&&) noexcept;
  /// Sends what is queued, and waits half a second at most for it to leave.
  ~EventPublisher();

  /// Never waits, allocates or calls the system. False if the queue was full, and the event is
  /// dropped. One thread at a time may call it: give each thread a publisher of its own.
  bool publish(const DaqEvent& event) noexcept;
  /// The same, with a value for each of `PublisherConfig::extra`. Unless there are as many values
  /// as names, all are sent as NaN.
  bool publish(const DaqEvent& event, const float* extra, std::size_t count) noexcept;

  /// A mask is sent from the first event in which it is not 0: until then the DAQ seems to have
  /// none, and the monitor selects all its events. This has a mask sent from now on in any case.
  void send_masks(bool fired, bool accepted) noexcept;

  /// Once the queue is empty, `offered` is the sum of the others.
  struct Statistics {
    std::uint64_t offered = 0;  ///< The calls of `publish`.
    /// Taken by at least one receiver's queue. One that lags sees gaps in the sequence numbers.
    std::uint64_t sent = 0;
    /// Offered faster than the publisher's thread could send them.
    std::uint64_t dropped_queue_full = 0;
    /// There was no receiver, or all had stalled.
    std::uint64_t dropped_no_receiver = 0;

    /// For either cause.
    [[nodiscard]] std::uint64_t dropped() const { return dropped_queue_full + dropped_no_receiver; }
  };
  /// This and the rest may be called from any thread.
  [[nodiscard]] Statistics statistics() const noexcept;

  /// Whether a receiver is connected. One that connects later misses what came before.
  [[nodiscard]] bool has_receiver() const noexcept;

  /// Waits until all events offered so far are sent or dropped. Not for the DAQ's event loop.
  /// Throws `std::logic_error` after a fork: the child lacks the publisher's thread.
  void flush();

  /// With the port that was chosen.
  [[nodiscard]] const std::string& endpoint() const noexcept;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace centmon
