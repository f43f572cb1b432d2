// Runs the whole daemon inside your program. It takes no signal and prints nothing by itself.
// Usage: embedded_daemon CAL.pb EVENTS_ENDPOINT; it ends with its standard input.
#include <centmon/online/daemon.hpp>

#include <iostream>
#include <limits>

int main(int argc, char** argv) try {
  centmon::DaemonConfig config;
  config.calibration = argc > 1 ? argv[1] : "run8.pb";
  config.inputs.push_back({argc > 2 ? argv[2] : "tcp://127.0.0.1:5555"});
  config.monitor.window_seconds = 1;

  centmon::DaemonHost host;  // For inproc:// endpoints, set host.zmq_context to yours.
  host.log = [](centmon::LogLevel, const std::string& message) { std::cerr << message << '\n'; };
  host.on_snapshot = [](const centmon::Snapshot& snapshot) {
    std::cout << snapshot.counters.events_received() << " events\n" << std::flush;
  };

  const centmon::Daemon daemon(config, host);
  std::cin.ignore(std::numeric_limits<std::streamsize>::max());
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
