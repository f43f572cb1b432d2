#include <fmt/core.h>

#include "centmon/online/wire.hpp"
#include "cli/archived_run.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  std::string path;
  std::optional<std::uint64_t> run;
  std::string histogram;
  bool json = false;
  bool csv = false;
};

int run(const Arguments& arguments) {
  if (arguments.json && (arguments.csv || !arguments.histogram.empty()))
    throw InputError("--json excludes --csv and --histogram");
  const std::string payload = archived_payload(arguments.path, run_number(arguments.run));
  if (!arguments.histogram.empty()) {
    fmt::print("{}", histogram_csv(payload, PeriodChoice::run, arguments.histogram));
  } else if (arguments.json) {
    fmt::print("{}\n", snapshot_json(payload, JsonDetail::full));
  } else {
    fmt::print("{}", arguments.csv ? snapshot_csv(payload) : snapshot_text(payload, false));
  }
  return 0;
}

}  // namespace

Command export_command() {
  auto a = std::make_shared<Arguments>();
  return {
      "export",
      "Print an archived run or window as text, JSON or CSV",
      {{"path", "PATH", &a->path, "An archive, a run's folder, or one of their files", true},
       {"--run", "N", &a->run, "The run to take from an archive"},
       json_option(&a->json),
       {"--csv", "", &a->csv, "Print the run's, the classes' and the windows' numbers as CSV"},
       {"--histogram", "NAME", &a->histogram, "Print one histogram as CSV, such as hits_energy"}},
      [a] { return run(*a); }};
}

}  // namespace centmon::cli
