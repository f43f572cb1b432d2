#include <fmt/core.h>

#include "centmon/online/archive.hpp"
#include "centmon/online/wire.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/daemon_arguments.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  DaemonArguments daemon{.merge = true};
  std::vector<std::string> archives;
  std::optional<std::uint64_t> run;
  std::string output;
  bool json = false;
};

int run(const Arguments& arguments) {
  if (arguments.archives.empty()) return run_daemon(arguments.daemon);
  if (!arguments.daemon.inputs.empty())
    throw InputError("give either archives or --input, not both");
  const DaemonConfig config = arguments.daemon.resolve();
  const auto warn = [](const std::string& text) { note("warning: " + text); };
  const std::string payload = serialize_snapshot(merge_archives({.paths = arguments.archives,
                                                                 .run = run_number(arguments.run),
                                                                 .calibration = config.calibration,
                                                                 .config = config.monitor,
                                                                 .warn = warn}));
  if (!arguments.output.empty()) save_snapshot(payload, arguments.output);
  fmt::print("{}", arguments.json ? snapshot_json(payload, JsonDetail::full) + "\n"
                                  : snapshot_text(payload, false));
  return 0;
}

}  // namespace

Command merge_command() {
  auto a = std::make_shared<Arguments>();
  return Command{"merge",
                 "Combine several daemons' snapshots, live or archived",
                 {{"archives", "PATH", &a->archives,
                   "Archives, runs' folders or summaries; without any, merge live"},
                  {"--run", "N", &a->run, "The run to take from the archives"},
                  {"-o,--output", "FILE.pb", &a->output, "Save the merged summary"},
                  json_option(&a->json)},
                 [a] { return run(*a); }}
      .with(a->daemon.options());
}

}  // namespace centmon::cli
