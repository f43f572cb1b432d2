#include <fmt/core.h>

#include <cmath>

#include "centmon/online/subscriber.hpp"
#include "centmon/online/wire.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/daemon_arguments.hpp"
#include "cli/screen.hpp"
#include "cli/signals.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  std::string endpoint;
  std::optional<std::uint64_t> count;
  std::optional<double> timeout;
  bool json = false;
  bool full = false;
  Keys keys;
};

class Watcher {
 public:
  explicit Watcher(const Arguments& arguments) : arguments_(&arguments) {}

  /// False if the message was not a snapshot.
  bool show(const std::string& payload) {
    try {
      interval_ = parse_run_state(payload).window_seconds;
      if (json()) {
        print_now(
            snapshot_json(payload, arguments_->full ? JsonDetail::full : JsonDetail::summary) +
            "\n");
      } else {
        screen_.show(snapshot_text(payload, screen_.colour()));
      }
    } catch (const InputError& error) {
      note(std::string("warning: ") + error.what());
      return false;
    }
    heard_ = steady_unix_time();
    complaints_ = 0;
    return true;
  }

  /// Old numbers must not stay on the screen looking alive.
  void notice_silence() {
    const double silence = steady_unix_time() - heard_;
    const std::string message =
        fmt::format("NO CONNECTION: nothing from {} for {:.0f} s", arguments_->endpoint, silence);
    if (silence > arguments_->timeout.value_or(INFINITY)) throw std::runtime_error(message);
    if (silence < 2 * interval_ + 1 + 5 * complaints_) return;
    ++complaints_;
    if (json()) {
      note(message);
    } else {
      screen_.show(message + "\nIs the daemon running? This view comes back by itself.\n");
    }
  }

 private:
  [[nodiscard]] bool json() const { return arguments_->json || arguments_->full; }

  const Arguments* arguments_;
  Screen screen_;
  Time heard_ = steady_unix_time();
  double interval_ = MonitorConfig{}.window_seconds;
  int complaints_ = 0;
};

int run(const Arguments& arguments) {
  const Signals signals;
  Subscriber subscriber(arguments.endpoint, {std::string(snapshot_topic)},
                        {.keys = arguments.keys});
  Watcher watcher(arguments);
  note("waiting for a snapshot from " + arguments.endpoint);
  for (std::uint64_t shown = 0;
       shown < arguments.count.value_or(UINT64_MAX) && !signals.stopped();) {
    const std::optional<Subscriber::Message> message = subscriber.receive(0.1);
    if (message && watcher.show(message->payload)) ++shown;
    watcher.notice_silence();
  }
  return 0;
}

}  // namespace

Command watch_command() {
  auto a = std::make_shared<Arguments>();
  return Command{"watch",
                 "Follow a daemon in the terminal",
                 {{"endpoint", "EP", &a->endpoint, "The daemon's --publish endpoint", true},
                  {"--json", "", &a->json, "Print each snapshot as a line of JSON"},
                  {"--full", "", &a->full, "The same, with histograms, curves and trends"},
                  {"--count", "N", &a->count, "End after this many snapshots"},
                  {"--timeout", "SECONDS", &a->timeout, "Fail if no snapshot comes for this long"}},
                 [a] { return run(*a); }}
      .with(key_options(a->keys));
}

}  // namespace centmon::cli
