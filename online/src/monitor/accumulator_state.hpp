#pragma once

#include <deque>
#include <utility>

#include "centmon/online/accumulator.hpp"
#include "monitor/histogram_filler.hpp"
#include "monitor/run_arbiter.hpp"
#include "monitor/source_book.hpp"
#include "monitor/spill_numbering.hpp"

namespace centmon {

struct Accumulator::State {
  using Occasion = RunArbiter::Occasion;

  std::shared_ptr<const Setup> setup;
  HistogramFiller filler;
  Sums sums;
  std::deque<Slice> finished;

  SourceBook sources;
  RunArbiter runs;
  /// The present run's events since a claim began to contest it.
  std::optional<Sums> contested;
  std::uint64_t contested_selected = 0;
  SpillNumbering spills;
  Time last_event;

  Time deadline;
  Time claims_deadline = HUGE_VAL;
  std::uint64_t window_events = 0;
  std::uint64_t windows_in_run = 0;
  bool at_window_start = true;
  GainTrial gains;
  Gains next_gains;
  /// Those of the last batch, whichever run it was of.
  Gains last_gains;
  RawEvents events;

  State(std::shared_ptr<const Setup> given, Time now)
      : setup(std::move(given)),
        filler(*setup),
        sums(setup->empty_sums(now)),
        last_event(now),
        deadline(now + setup->config.window_seconds) {}

  Slice& cut(Slice::End end, bool ends_spill, Time now);
  void close_window_if_full(Time now);
  void follow_spill(std::uint32_t spill, std::size_t count, Time now);
  /// Returns how many events entered the histograms.
  std::size_t fill(const EventColumns& batch, Sender& sender, Sums& to, bool of_run, Time now);
  void add_to_run(const EventColumns& batch, Sender& sender, Time now);

  // In accumulator_claims.cpp: the events of other numbers, held until the arbiter has decided.
  void take_in(const Sums& held, std::uint64_t selected);
  void count_late(std::optional<Sums>& held);
  /// Gives the present run the events that were held back from it.
  void release();
  /// `claim` is not among the arbiter's any more.
  void begin_run(Claim claim, Time now);
  Claim withdraw(RunArbiter::Claims::iterator claim);
  void take_over(RunArbiter::Claims::iterator claim, Time now);
  /// True if the claim is over.
  bool settle(RunArbiter::Claims::iterator claim, Occasion occasion, Time now);
  void settle(Occasion occasion, Time now);
  /// The claim that is to hold a batch; null if the batch is of the present run, or has made it so.
  Claim* claim_for(const EventColumns& batch, Sender& sender, Time now);
  void add_to_claim(Claim& claim, const EventColumns& batch, Sender& sender, Time now);
};

}  // namespace centmon
