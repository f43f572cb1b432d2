#pragma once

#include <cstdint>
#include <string>

#include "centmon/online/network.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// The numbers are those of `control.proto`.
enum class Verb : std::uint8_t { status = 1, reload, reset, end_run, mute, unmute };

/// A verb with its arguments, which only `mute` and `unmute` have.
struct ControlRequest {
  Verb verb = Verb::status;
  std::string check;
  double seconds = 3600;
  std::string note;
};

struct ControlReply {
  bool ok = false;
  std::string message;
  /// For `Verb::status`, a serialised `Snapshot`.
  std::string snapshot;
};

/// Sends one command to a daemon. Throws `std::runtime_error` if no answer comes in time.
ControlReply send_command(const std::string& endpoint, Verb verb, double timeout_seconds,
                          const NetworkOptions& options = {});
ControlReply send_command(const std::string& endpoint, const ControlRequest& request,
                          double timeout_seconds, const NetworkOptions& options = {});

}  // namespace centmon
