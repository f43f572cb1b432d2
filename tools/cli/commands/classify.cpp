#include <fmt/format.h>

#include <cmath>
#include <cstdio>

#include "centmon/core/classifier.hpp"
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
  TableArguments table;
};

/// Floats get the fewest digits that read back as the same float, so a line equals the daemon's
/// result for the event exactly.
void print_line(std::uint64_t row, const Result& r, const char* status, bool with_pileup) {
  fmt::memory_buffer line;
  fmt::format_to(fmt::appender(line), "{},{},{},{},{},{},{},{}", row, r.centrality_class,
                 r.centrality, r.b_mean, r.b_sigma, r.b_low, r.b_high, status);
  if (with_pileup) fmt::format_to(fmt::appender(line), ",{:d}", r.pileup);
  line.push_back('\n');
  if (std::fwrite(line.data(), 1, line.size(), stdout) != line.size()) {
    throw std::runtime_error("cannot write to standard output");
  }
}

int run(const Arguments& arguments) {
  if (!(arguments.gain_n > 0 && arguments.gain_e > 0)) throw InputError("a gain must be above 0");
  const Gains gains{static_cast<float>(arguments.gain_n), static_cast<float>(arguments.gain_e)};
  const Classifier classifier{load_calibration(arguments.calibration), 0};
  if (arguments.pileup && !classifier.calibration().pileup) {
    throw InputError("--pileup needs a calibration that was fitted with --pileup");
  }
  TableReader table(arguments.events, {{"n_hits"}}, arguments.table.parsed());
  const std::size_t n_hits = table.column("n_hits");
  const bool has_energy = classifier.calibration().model.has_energy();
  const std::size_t e_sp = has_energy ? table.column("e_sp") : n_hits;

  fmt::print("row,class,centrality,b_mean,b_sigma,b_low,b_high,status{}\n",
             arguments.pileup ? ",pileup" : "");
  std::uint64_t unreadable = 0;
  std::uint64_t rejected = 0;
  while (table.next()) {
    Event event{.n_hits = NAN};
    const char* status = nullptr;
    try {
      event = {.n_hits = table.number(n_hits), .e_sp = table.number(e_sp)};
    } catch (const InputError& error) {
      if (++unreadable <= most_messages) note(std::string("warning: ") + error.what());
      status = "unreadable";
    }
    const Result result = classifier.classify(event, gains);
    if (result.status != Status::ok) ++rejected;
    print_line(table.rows() - 1, result, status != nullptr ? status : to_string(result.status),
               arguments.pileup);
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
  return Command{"classify",
                 "Print each event's class and impact parameter as CSV",
                 {calibration_option(&a->calibration),
                  {"events", "EVENTS", &a->events, "A table of events; - is standard input", true},
                  {"--gain-n", "FACTOR", &a->gain_n,
                   "Divide the hits by this first, as a daemon that follows drift"},
                  {"--gain-e", "FACTOR", &a->gain_e, "The same for the energy"},
                  {"--pileup", "", &a->pileup, "Add a column that flags likely pile-up"}},
                 [a] { return run(*a); }}
      .with(a->table.options());
}

}  // namespace centmon::cli
