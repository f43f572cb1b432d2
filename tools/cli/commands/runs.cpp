#include "centmon/online/runs.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  std::string archive;
  bool json = false;
  bool csv = false;
  bool good = false;
};

int run(const Arguments& arguments) {
  if (arguments.json && arguments.csv) throw InputError("--json excludes --csv");
  const std::vector<std::uint32_t> numbers = archived_runs(arguments.archive);
  if (numbers.empty()) {
    std::error_code ignored;
    throw InputError(arguments.archive +
                     (std::filesystem::is_directory(arguments.archive, ignored)
                          ? " holds no run"
                          : " is not a folder") +
                     "; give the one that `serve --archive` wrote");
  }
  std::vector<RunOverview> runs;
  for (const std::uint32_t number : numbers) {
    RunOverview run = run_overview(arguments.archive, number);
    if (!arguments.good || run.verdict == RunOverview::Verdict::good)
      runs.push_back(std::move(run));
  }
  if (arguments.json) {
    fmt::print("{}\n", runs_json(runs));
  } else if (arguments.csv || !arguments.good) {
    fmt::print("{}", arguments.csv ? runs_csv(runs) : runs_text(runs));
  } else {
    for (const RunOverview& run : runs) fmt::print("{}\n", run.run);
  }
  return 0;
}

}  // namespace

Command runs_command() {
  auto a = std::make_shared<Arguments>();
  return {"runs",
          "List an archive's runs, with their gains, alarms and verdicts",
          {{"archive", "ARCHIVE", &a->archive, "The folder that `serve --archive` wrote", true},
           json_option(&a->json),
           {"--csv", "", &a->csv, "Print CSV"},
           {"--good", "", &a->good,
            "Only runs that were judged and complete, with no alarm: their numbers"}},
          [a] { return run(*a); }};
}

}  // namespace centmon::cli
