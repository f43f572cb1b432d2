#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <set>

#include "centmon/core/classifier.hpp"
#include "centmon/offline/raw_row.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"

namespace centmon::cli {
namespace {

constexpr std::uint64_t most_messages = 10;

struct Arguments {
  std::string calibration;
  std::string events;
  double gain_n = 1;
  double gain_e = 1;
  bool pileup = false;
  bool extended = false;
  std::optional<std::uint64_t> run;
  TableArguments table;
};

/// Floats get the fewest digits that read back as the same float, so a line equals the daemon's
/// result for the event exactly.
void print_line(std::uint64_t row, const Result& r, const Extended& more, const char* status,
                const Arguments& arguments) {
  fmt::memory_buffer line;
  fmt::format_to(fmt::appender(line), "{},{},{},{},{},{},{},{}", row, r.centrality_class,
                 r.centrality, r.b_mean, r.b_sigma, r.b_low, r.b_high, status);
  if (arguments.pileup) fmt::format_to(fmt::appender(line), ",{:d}", r.pileup);
  if (arguments.extended)
    fmt::format_to(fmt::appender(line), ",{},{}", more.percentile, more.weight);
  line.push_back('\n');
  if (std::fwrite(line.data(), 1, line.size(), stdout) != line.size()) {
    throw std::runtime_error("cannot write to standard output");
  }
}

/// Says, once for each, which runs take another's gains.
void note_unknown_run(const Corrections& corrections, std::optional<std::uint32_t> run,
                      std::set<std::uint32_t>& noted) {
  if (!run) return;
  const RunConstants* constants = corrections.constants_for(*run);
  if (constants == nullptr || constants->run == run || noted.size() > most_messages ||
      !noted.insert(*run).second)
    return;
  note(noted.size() > most_messages
           ? "warning: further runs are not in the calibration either"
           : fmt::format("warning: run {} is not in the calibration, and takes the gains of run {}",
                         *run, constants->run));
}

int run(const Arguments& arguments) {
  if (!(arguments.gain_n > 0 && arguments.gain_e > 0)) throw InputError("a gain must be above 0");
  const Gains gains{static_cast<float>(arguments.gain_n), static_cast<float>(arguments.gain_e)};
  const Classifier classifier{load_calibration(arguments.calibration), 0};
  if (arguments.pileup && !classifier.calibration().pileup) {
    throw InputError("--pileup needs a calibration that was fitted with --pileup");
  }
  const Corrections& corrections = classifier.calibration().corrections;
  const std::optional<std::uint32_t> given_run = run_number(arguments.run);
  std::vector<std::string> columns = classifier.corrector().columns();
  if (given_run) std::erase(columns, "run");
  TableArguments reading = arguments.table;
  reading.further_columns = columns;
  const auto opened = open_table(arguments.events, columns, reading.parsed());
  TableReader& table = *opened;
  if (std::ranges::count(columns, "run") > 0 && !table.find("run")) {
    throw InputError(table.name() +
                     ": the calibration needs each event's run, and there is no column run. Give "
                     "--run N, or --column run=NAME");
  }
  RawRow row(table, columns, corrections);

  fmt::print("row,class,centrality,b_mean,b_sigma,b_low,b_high,status{}{}\n",
             arguments.pileup ? ",pileup" : "", arguments.extended ? ",percentile,weight" : "");
  std::uint64_t unreadable = 0;
  std::uint64_t rejected = 0;
  std::set<std::uint32_t> unknown_runs;
  while (table.next()) {
    RawEvents event{.size = 1};
    const char* status = nullptr;
    try {
      event = row.read();
    } catch (const InputError& error) {
      if (++unreadable <= most_messages) note(std::string("warning: ") + error.what());
      status = "unreadable";
    }
    if (given_run) event.run = given_run;
    note_unknown_run(corrections, event.run, unknown_runs);
    Result result{};
    Extended more{};
    classifier.classify(event, &result, &more, gains);
    if (result.status != Status::ok) ++rejected;
    print_line(table.rows() - 1, result, more,
               status != nullptr ? status : to_string(result.status), arguments);
  }
  if (unreadable > 0 && unreadable == table.rows()) {
    throw InputError(table.name() + ": no row could be read");
  }
  if (rejected > 0) {
    note(fmt::format("{} of {} events were not classified; their status says why", rejected,
                     table.rows()));
  }
  return 0;
}

}  // namespace

Command classify_command() {
  auto a = std::make_shared<Arguments>();
  return Command{
      "classify",
      "Print each event's class and impact parameter as CSV",
      {calibration_option(&a->calibration),
       {"events", "EVENTS", &a->events, "A table of events; - is standard input", true},
       {"--gain-n", "FACTOR", &a->gain_n,
        "Divide the hits by this first, as a daemon that follows drift"},
       {"--gain-e", "FACTOR", &a->gain_e, "The same for the energy"},
       {"--pileup", "", &a->pileup, "Add a column that flags likely pile-up"},
       {"--extended", "", &a->extended, "Add the columns percentile and weight"},
       {"--run", "N", &a->run, "The run of all events, for a calibration with gains by run"}},
      [a] { return run(*a); }}
      .with(a->table.options());
}

}  // namespace centmon::cli
