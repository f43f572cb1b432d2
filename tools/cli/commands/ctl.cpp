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
  std::vector<std::string> verbs{"status", "reload", "reset", "end-run", "mute", "unmute"};
  std::string endpoint;
  std::string verb;
  std::string check;
  std::optional<double> seconds;
  std::string note;
  double timeout = 10;
  bool json = false;
  Keys keys;
};

int run(const Arguments& arguments) {
  const auto verb = static_cast<Verb>(std::ranges::find(arguments.verbs, arguments.verb) -
                                      arguments.verbs.begin() + 1);
  if (verb == Verb::mute && arguments.check.empty())
    throw InputError("mute needs the name of a check, such as gain_e");
  if (verb != Verb::mute && (arguments.seconds || !arguments.note.empty()))
    throw InputError("--for and --note belong to mute");
  if (verb < Verb::mute && !arguments.check.empty())
    throw InputError("only mute and unmute take the name of a check");
  ControlRequest request{.verb = verb, .check = arguments.check, .note = arguments.note};
  request.seconds = arguments.seconds.value_or(request.seconds);
  if (!(request.seconds > 0)) throw InputError("--for must be above 0");
  if (request.note.size() > 500) throw InputError("--note may have 500 bytes at most");
  const ControlReply reply =
      send_command(arguments.endpoint, request, arguments.timeout, {.keys = arguments.keys});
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
                  {"check", "CHECK", &a->check, "The check to mute or unmute (for unmute: all)"},
                  {"--for", "SECONDS", &a->seconds, "How long to mute it (3600)"},
                  {"--note", "TEXT", &a->note, "Why it is muted"},
                  {"--timeout", "SECONDS", &a->timeout, "How long to wait for the answer (10)"},
                  json_option(&a->json)},
                 [a] { return run(*a); }}
      .with(key_options(a->keys));
}

}  // namespace centmon::cli
