#include "cli/commands.hpp"
#include "cli/daemon_arguments.hpp"

namespace centmon::cli {

Command serve_command() {
  auto a = std::make_shared<DaemonArguments>();
  return Command{"serve", "Classify a live stream, and publish results and snapshots", a->options(),
                 [a] { return run_daemon(*a); }}
      .with({{"--pull", "EP", &a->pull_inputs,
              "An input whose sender shares its events among daemons (PUSH)"},
             {"--results", "EP", &a->results, "Publish the results here, apart from the snapshots"},
             {"--posterior", "", &a->posterior, "Put each event's whole posterior in the results"},
             {"--follow-drift", "", &a->follow_drift, "Classify with the refitted gains"}});
}

}  // namespace centmon::cli
