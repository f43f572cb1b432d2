#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/daemon_arguments.hpp"
#include "cli/replay/replayer.hpp"
#include "cli/signals.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  std::string events;
  std::string endpoint;
  ReplayPlan plan;
  bool loop = false;
  bool resample = false;
  bool push = false;
  int subscribers = 1;
  std::string spills;
  std::optional<std::uint64_t> run;
  std::vector<std::string> faults;
  std::vector<std::string> extra;
  TableArguments table;
  Keys keys;
};

ReplayPlan plan_of(const Arguments& arguments) {
  ReplayPlan plan = arguments.plan;
  if (!(plan.rate >= 0)) throw InputError("--rate must be 0 or more");
  if (plan.batch && (*plan.batch < 1 || *plan.batch > 500'000))
    throw InputError("--batch must be from 1 to 500000");
  plan.run = run_number(arguments.run);
  for (const std::string& fault : arguments.faults) plan.faults.push_back(Fault::parse(fault));
  if (!arguments.spills.empty()) {
    const std::vector<double> seconds = number_list(arguments.spills, "--spills");
    if (seconds.size() != 2 || seconds[0] <= 0 || seconds[1] < 0) {
      throw InputError("--spills " + arguments.spills +
                       ": give the seconds with and without beam, as in 3,9");
    }
    plan.spill_seconds = seconds[0];
    plan.pause_seconds = seconds[1];
  }
  return plan;
}

int run(const Arguments& arguments) {
  const ReplayPlan plan = plan_of(arguments);
  const auto order = arguments.loop ? EventFeed::Order::loop : EventFeed::Order::once;
  TableArguments table = arguments.table;
  table.further_columns = arguments.extra;
  EventFeed feed(arguments.events, table.parsed(),
                 arguments.resample ? EventFeed::Order::resample : order, plan.seed,
                 arguments.extra);
  if (feed.has_weights())
    note("warning: the column weight is not sent: to a daemon, each event counts once");
  if (feed.has_masks() && plan.reference_prescale > 0)
    note("warning: --reference replaces the table's trigger masks");
  for (const Fault& fault : plan.faults) {
    if (fault.needs_energy() && !feed.has_energy())
      throw InputError("a --fault of the energy needs the column e_sp");
  }
  const Signals signals;
  BatchSender sender(arguments.endpoint, arguments.push ? Pattern::push_pull : Pattern::pub_sub,
                     {.keys = arguments.keys});
  note("waiting for a subscriber on " + sender.endpoint());
  while (!sender.wait_for_subscribers(arguments.subscribers, 0.1)) {
    if (signals.stopped()) return 0;
  }
  const std::uint64_t sent =
      replay(feed, sender, plan, [&](double seconds) { return signals.stopped(seconds); }, note);
  note(fmt::format("sent {} events", sent));
  return 0;
}

}  // namespace

Command replay_command() {
  auto a = std::make_shared<Arguments>();
  return Command{
      "replay",
      "Publish a table of events as a DAQ would",
      {{"table", "EVENTS", &a->events, "A table of events", true},
       {"--to", "EP", &a->endpoint, "Where to publish; binds unless it starts with >", true},
       {"--rate", "PER_SECOND", &a->plan.rate, "Events per second (as many as are taken)"},
       {"--batch", "N", &a->plan.batch, "Events per message (256; fewer at low rates)"},
       {"--loop", "", &a->loop, "Start again at the end"},
       {"--resample", "", &a->resample, "Draw events at random, without end"},
       {"--events", "N", &a->plan.events, "End after this many events"},
       {"--seconds", "N", &a->plan.seconds, "End after this time"},
       {"--spills", "ON,OFF", &a->spills, "Numbered spills: the seconds with and without beam"},
       {"--run", "N", &a->run, "The run number (the table's, or 1)"},
       {"--source", "NAME", &a->plan.source, "The sender's name (replay)"},
       {"--fault", "KIND=VALUE@WHEN", &a->faults,
        "Such as gain_e=0.9@10, gain_n=0.9@50000ev or threshold=45@10-20; also dead_n, dead_e, "
        "clip_n, clip_e, out_of_step and pileup"},
       {"--reference", "PRESCALE", &a->plan.reference_prescale,
        "Send masks: bit 0 is `triggered`, bit 1 takes 1 in PRESCALE of all"},
       {"--extra", "COLUMN", &a->extra,
        "A further column to send; may repeat (all of a text table's that are numbers)"},
       {"--all-events", "", &a->plan.all_events, "Also send rows with triggered = 0"},
       {"--subscribers", "N", &a->subscribers, "Wait for this many before the start (1)"},
       {"--push", "", &a->push, "Share the batches among daemons that use --pull"},
       {"--seed", "N", &a->plan.seed, "For --resample and the faults (1)"}},
      [a] { return run(*a); }}
      .with(a->table.options())
      .with(key_options(a->keys));
}

}  // namespace centmon::cli
