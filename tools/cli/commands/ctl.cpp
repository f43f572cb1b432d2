#include <fmt/core.h>

#include <algorithm>

#include "centmon/online/control.hpp"
#include "centmon/online/wire.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/daemon_arguments.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  /// In the order of `Verb`.
  std::vector<std::string> verbs{"status", "reload", "reset", "end-run"};
  std::string endpoint;
  std::string verb;
  double timeout = 10;
  bool json = false;
  Keys keys;
};

int run(const Arguments& arguments) {
  const auto verb = static_cast<Verb>(std::ranges::find(arguments.verbs, arguments.verb) -
                                      arguments.verbs.begin() + 1);
  const ControlReply reply =
      send_command(arguments.endpoint, verb, arguments.timeout, {.keys = arguments.keys});
  if (!reply.ok) throw std::runtime_error("the daemon refuses: " + reply.message);
  if (!reply.snapshot.empty()) {
    fmt::print("{}", arguments.json ? snapshot_json(reply.snapshot, JsonDetail::summary) + "\n"
                                    : snapshot_text(reply.snapshot, false));
  } else if (arguments.json) {
    note(reply.message);
    fmt::print("{{\"ok\":true}}\n");
  } else {
    fmt::print("{}\n", reply.message);
  }
  return 0;
}

}  // namespace

Command ctl_command() {
  auto a = std::make_shared<Arguments>();
  return Command{"ctl",
                 "Send a command to a daemon",
                 {{"endpoint", "EP", &a->endpoint, "The daemon's --control endpoint", true},
                  {"verb", "", &a->verb, "What to do", true, a->verbs},
                  {"--timeout", "SECONDS", &a->timeout, "How long to wait for the answer (10)"},
                  json_option(&a->json)},
                 [a] { return run(*a); }}
      .with(key_options(a->keys));
}

}  // namespace centmon::cli
