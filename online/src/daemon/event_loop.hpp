#pragma once

#include <deque>
#include <optional>
#include <stop_token>
#include <vector>

#include "daemon/intake.hpp"
#include "daemon/mailbox.hpp"

namespace centmon {

/// The sockets of the event thread, and its loop. It never fits, formats, logs or touches a disk.
class EventLoop {
 public:
  EventLoop(Network& network, const DaemonConfig& config, std::shared_ptr<const Setup> setup,
            Reporter& reporter, Mailbox& mailbox);

  /// Returns once a stop is requested and what had arrived by then is counted.
  void run(const std::stop_token& stop);

  /// These two may only be used on the event thread, so through the mailbox.
  Intake& intake() { return *intake_; }
  void publish(std::string snapshot);

  void fill(Daemon::Addresses& addresses) const;

 private:
  bool take_turns();
  void wait(double seconds);
  void tend_links(Time now);

  Reporter* reporter_;
  Mailbox* mailbox_;
  std::deque<Outlet> outlets_;
  Outlet* snapshots_ = nullptr;
  Outlet* results_ = nullptr;
  std::deque<Inlet> inlets_;
  std::unique_ptr<Intake> intake_;
  /// The inlets, the outlets, and last the mailbox.
  std::vector<zmq_pollitem_t> items_;
};

}  // namespace centmon
