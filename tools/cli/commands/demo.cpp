#include <fmt/core.h>

#include <atomic>
#include <future>

#include "centmon/offline/describe.hpp"
#include "centmon/online/subscriber.hpp"
#include "centmon/online/wire.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/daemon_arguments.hpp"
#include "cli/replay/replayer.hpp"
#include "cli/sample.hpp"
#include "cli/screen.hpp"
#include "cli/signals.hpp"

namespace centmon::cli {
namespace {

/// Assumed values: BM@N has published neither.
constexpr double events_per_second = 20'000;
constexpr int reference_prescale = 20;

struct Arguments {
  std::optional<double> seconds;
  double chapter_seconds = 12;
  std::string http;
};

constexpr std::array chapters{"a steady run", "the calorimeter's gain has fallen by 10%",
                              "the calorimeter is repaired", "the trigger's threshold has risen",
                              "the trigger is repaired"};

ReplayPlan story(const Arguments& arguments) {
  const double chapter = arguments.chapter_seconds;
  return {.rate = events_per_second,
          .run = 8120,
          .source = "demo",
          .faults = {{Fault::Kind::gain_e, 0.9, chapter, 2 * chapter},
                     {Fault::Kind::threshold, 38, 3 * chapter, 4 * chapter}},
          .story_seconds = chapters.size() * chapter,
          .reference_prescale = reference_prescale};
}

/// On loopback, a page from elsewhere must not be able to read the demo under a name of its own.
std::vector<std::string> hosts_for(const std::string& http) {
  const std::size_t colon = http.rfind(':');
  const std::string host = colon == std::string::npos ? "" : http.substr(0, colon);
  if (!host.empty() && host != "localhost" && host != "[::1]" && !host.starts_with("127."))
    return {};
  return {"localhost", "127.0.0.1", "[::1]"};
}

Daemon start_daemon(const Arguments& arguments, const Classifier& classifier,
                    const std::string& input) {
  const auto serving = [&](const std::string& http) {
    return Daemon(
        {.inputs = {{input}},
         .publish = "tcp://127.0.0.1:*",
         .http = http,
         .monitor = {.window_seconds = 1,
                     .triggers = {{"central", ReplayPlan::physics_bit},
                                  {"reference", ReplayPlan::reference_bit, reference_prescale}},
                     .trigger_pairs = {{"central", "reference"}}},
         .http_hosts = hosts_for(http)},
        {.classifier = classifier});
  };
  if (!arguments.http.empty()) return serving(arguments.http);
  try {
    return serving("127.0.0.1:8080");
  } catch (const InputError&) {
    return serving("127.0.0.1:*");
  }
}

int run(const Arguments& arguments) {
  if (!(arguments.chapter_seconds > 0)) throw InputError("--chapter must be above 0");
  note("calibrating on the Xe+Cs sample");
  const Classifier classifier{calibrate_sample(note)};
  const Screen screen;
  screen.show(calibration_text(classifier.calibration()));

  const Signals signals;
  EventFeed feed(sample_file("jam_truth.csv.gz"), {}, EventFeed::Order::resample, 1);
  BatchSender sender("tcp://127.0.0.1:*", Pattern::pub_sub);
  const Daemon daemon = start_daemon(arguments, classifier, sender.endpoint());
  const std::string& page = daemon.addresses().http;
  note("dashboard at " + page);
  Subscriber subscriber(daemon.addresses().publish, {std::string(snapshot_topic)});
  if (!sender.wait_for_subscribers(1, 10)) throw std::runtime_error("the daemon did not subscribe");

  const Time start = steady_unix_time();
  std::promise<void> stop;
  const std::future<void> stopping = stop.get_future();
  std::future<std::uint64_t> sending = std::async(std::launch::async, [&] {
    const auto stopped = [&](double seconds) {
      return stopping.wait_for(std::chrono::duration<double>(seconds)) == std::future_status::ready;
    };
    return replay(feed, sender, story(arguments), stopped, {});
  });
  // Leaving by an exception breaks the promise, which stops the replay too.
  std::promise<void> stop_on_leaving = std::move(stop);
  const auto elapsed = [&] { return steady_unix_time() - start; };
  while (elapsed() < arguments.seconds.value_or(INFINITY) && !signals.stopped()) {
    if (const std::optional<Subscriber::Message> message = subscriber.receive(0.1)) {
      const auto chapter =
          static_cast<std::size_t>(elapsed() / arguments.chapter_seconds) % chapters.size();
      screen.show(fmt::format("Demo: {}. Ctrl-C ends it.\nThe dashboard is at {}\n{}",
                              chapters.at(chapter), page,
                              snapshot_text(message->payload, screen.colour())));
    }
  }
  stop_on_leaving.set_value();
  note(fmt::format("the demo sent {} events", sending.get()));
  return 0;
}

}  // namespace

Command demo_command() {
  auto a = std::make_shared<Arguments>();
  return {"demo",
          "Calibrate on the sample, stream it through a daemon, and watch",
          {{"--seconds", "N", &a->seconds, "End by itself after this time"},
           {"--chapter", "SECONDS", &a->chapter_seconds, "Length of each part of the story (12)"},
           {"--http", "HOST:PORT", &a->http,
            "Where to serve the dashboard (127.0.0.1:8080, or a free port)"}},
          [a] { return run(*a); }};
}

}  // namespace centmon::cli
