#include "cli/commands.hpp"
#include "cli/daemon_arguments.hpp"

namespace centmon::cli {
namespace {

int check(const DaemonArguments& arguments) {
  const DaemonConfig config = arguments.resolve();
  config.check();
  Setup::make(Classifier(load_calibration(config.calibration), 0), config.monitor);
  return 0;
}

}  // namespace

Command serve_command() {
  auto a = std::make_shared<DaemonArguments>();
  auto only_check = std::make_shared<bool>(false);
  return Command{"serve", "Classify a live stream, and publish results and snapshots", a->options(),
                 [a, only_check] { return *only_check ? check(*a) : run_daemon(*a); }}
      .with({{"--pull", "EP", &a->pull_inputs,
              "An input whose sender shares its events among daemons (PUSH)"},
             {"--results", "EP", &a->results, "Publish the results here, apart from the snapshots"},
             {"--posterior", "", &a->posterior, "Put each event's whole posterior in the results"},
             {"--follow-drift", "", &a->follow_drift, "Classify with the refitted gains"},
             {"--check", "", only_check.get(),
              "Only read the settings and the calibration, as a reload would"}});
}

}  // namespace centmon::cli
