#include "cli/daemon_arguments.hpp"

#include <malloc.h>

#include <utility>

#include "cli/arguments.hpp"
#include "cli/log.hpp"
#include "cli/signals.hpp"

namespace centmon::cli {
namespace {

/// Left to itself, glibc keeps freed buffers of up to 32 MB, for each thread apart. That holds for
/// the whole process, so it is the program's to change and not the library's.
void return_large_buffers() {
#ifdef __GLIBC__
  constexpr int bytes = 2 << 20;
  ::mallopt(M_MMAP_THRESHOLD, bytes);  // NOLINT(concurrency-mt-unsafe): no other thread runs yet.
  ::mallopt(M_TRIM_THRESHOLD, bytes);  // NOLINT(concurrency-mt-unsafe)
#endif
}

/// Building a classifier's table leaves megabytes of small pieces.
void return_freed_pieces() {
#ifdef __GLIBC__
  ::malloc_trim(0);
#endif
}

}  // namespace

std::vector<Option> key_options(Keys& keys) {
  return {{"--key", "FILE.key", &keys.secret_key, "This side's secret key; turns encryption on"},
          {"--server-key", "FILE.pub", &keys.server_key,
           "The public key of the side that this one connects to"},
          {"--allow", "FILE.pub", &keys.allowed,
           "The public key of a client that may connect; may repeat"}};
}

std::vector<Option> DaemonArguments::options() {
  std::vector<Option> all{
      calibration_option(&calibration, false),
      {"--input", "EP", &inputs,
       merge ? "A daemon's --publish endpoint; may repeat"
             : "Where events are published; may repeat"},
      {"--publish", "EP", &publish, "Where to publish (tcp://127.0.0.1:5556)"},
      {"--window", "SECONDS", &window, "Length of a window (5)"},
      {"--window-events", "N", &window_events, "Close windows by their number of events instead"},
      {"--http", "HOST:PORT", &http, "Serve the dashboard and the metrics"},
      {"--http-host", "NAME", &http_hosts, "Answer only to this host name; may repeat"},
      {"--control", "EP", &control, "Take commands from `centmon ctl`"},
      {"--archive", "DIR", &archive, "Keep windows and run summaries here"},
      {"--archive-mb", "MB", &archive_megabytes, "The archive's size limit (2000)"},
      {"--config", "FILE.toml", &config, "Settings; options on the command line override them"}};
  for (Option& option : key_options(keys)) all.push_back(std::move(option));
  return all;
}

DaemonConfig DaemonArguments::resolve() const {
  DaemonConfig c = config.empty() ? DaemonConfig{} : load_daemon_config(config);
  const auto override = [](auto& setting, const auto& given) {
    if (!given.empty()) setting = given;
  };
  if (c.publish.empty()) c.publish = "tcp://127.0.0.1:5556";
  override(c.calibration, calibration);
  override(c.publish, publish);
  override(c.results, results);
  override(c.control, control);
  override(c.http, http);
  override(c.http_hosts, http_hosts);
  override(c.archive, archive);
  override(c.keys.secret_key, keys.secret_key);
  override(c.keys.server_key, keys.server_key);
  override(c.keys.allowed, keys.allowed);
  if (!inputs.empty() || !pull_inputs.empty()) c.inputs.clear();
  for (const std::string& endpoint : inputs) c.inputs.push_back({.endpoint = endpoint});
  for (const std::string& endpoint : pull_inputs)
    c.inputs.push_back({.endpoint = endpoint, .pattern = Pattern::push_pull});
  c.archive_megabytes = archive_megabytes.value_or(c.archive_megabytes);
  c.monitor.window_seconds = window.value_or(c.monitor.window_seconds);
  c.monitor.window_events = window_events.value_or(c.monitor.window_events);
  c.monitor.follow_drift = c.monitor.follow_drift || follow_drift;
  c.posterior = c.posterior || posterior;
  c.merge = merge;
  return c;
}

int run_daemon(const DaemonArguments& arguments) {
  return_large_buffers();
  const Signals signals;
  // Neither a closed log nor a limit on file sizes should end a run's monitoring.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  const StandardLog standard_log;
  const Log log = standard_log.log();
  // Another calibration means that a table was built, whether on a signal or on a command.
  const auto on_snapshot = [last = std::string()](const Snapshot& snapshot) mutable {
    const std::string& id = snapshot.setup->calibration().id;
    if (std::exchange(last, id) != id) return_freed_pieces();
  };
  const auto reread = [&] { return arguments.resolve(); };
  Daemon daemon(arguments.resolve(), {.log = log, .on_snapshot = on_snapshot, .reread = reread});
  return_freed_pieces();  // Before the first fit adds its own to the peak.

  const Daemon::Addresses& addresses = daemon.addresses();
  const auto announce = [&](const std::string& what, const std::string& address) {
    if (!address.empty()) log(LogLevel::info, what + " " + address);
  };
  for (const std::string& input : addresses.inputs) announce("input from", input);
  announce("snapshots on", addresses.publish);
  if (!arguments.merge) announce("results on", addresses.results);
  announce("control on", addresses.control);
  announce("dashboard at", addresses.http);
  log(LogLevel::info, "ready");

  for (auto request = Signals::Request::none; request != Signals::Request::stop;
       request = signals.wait(0.5)) {
    if (request == Signals::Request::hang_up) daemon.command(Verb::reload);
    if (!daemon.failure().empty()) throw std::runtime_error(daemon.failure());
  }
  daemon.stop();
  log(LogLevel::info, "stopped");
  return 0;
}

}  // namespace centmon::cli
