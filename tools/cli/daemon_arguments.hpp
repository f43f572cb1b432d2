#pragma once

#include <optional>
#include <string>
#include <vector>

#include "centmon/online/daemon.hpp"
#include "cli/command_line.hpp"

namespace centmon::cli {

/// The options of every command that opens a socket.
std::vector<Option> key_options(Keys& keys);

/// The options that `serve` and `merge` share. They override the configuration file.
struct DaemonArguments {
  std::string config;
  std::string calibration;
  std::vector<std::string> inputs;
  std::vector<std::string> pull_inputs;
  std::string publish;
  std::string results;
  std::string control;
  std::string http;
  std::vector<std::string> http_hosts;
  std::string archive;
  std::optional<double> archive_megabytes;
  std::optional<double> window;
  std::optional<std::uint64_t> window_events;
  bool follow_drift = false;
  bool posterior = false;
  bool merge = false;
  Keys keys;

  std::vector<Option> options();
  /// Reads the file anew each time.
  [[nodiscard]] DaemonConfig resolve() const;
};

/// Runs a daemon until SIGINT or SIGTERM. SIGHUP reloads.
int run_daemon(const DaemonArguments& arguments);

}  // namespace centmon::cli
