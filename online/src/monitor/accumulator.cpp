#include "centmon/online/accumulator.hpp"

#include <algorithm>
#include <utility>

#include "monitor/accumulator_state.hpp"
#include "monitor/adding.hpp"
#include "monitor/ledger.hpp"

namespace centmon {
namespace {

using Occasion = RunArbiter::Occasion;

/// In a run's first windows, the fitted gains that come in may still be those of the run before.
constexpr std::uint64_t windows_on_trial = 3;

LedgerEntry& entry_of(Sums& sums, Sender& sender) {
  std::vector<LedgerEntry>& ledger = sums.counters.ledger;
  const Source& source = sender.source;
  std::size_t& place = sender.ledger_place;
  if (place >= ledger.size() || ledger[place].input != source.input ||
      ledger[place].source != source.name) {
    const LedgerEntry& entry = ledger_entry(sums.counters, source.name, source.input);
    place = static_cast<std::size_t>(&entry - ledger.data());
  }
  return ledger[place];
}

std::uint64_t events_in(const std::optional<Sums>& sums) {
  return sums ? sums->counters.ledger_total().arrived() : 0;
}

}  // namespace

Slice& Accumulator::State::cut(Slice::End end, bool ends_spill, Time now) {
  sources.settle_losses(sums.counters);
  sums.end = now;
  filler.complete(sums);
  Sums next = setup->empty_sums(now);
  for (const LedgerEntry& entry : sums.counters.ledger) {
    if (entry.arrived() > 0) next.counters.ledger.push_back({entry.source, entry.input});
  }
  std::uint64_t pending = events_in(contested);
  for (const Claim& claim : runs.claims()) pending += events_in(claim.held);
  ends_spill = spills.present() && (ends_spill || end > Slice::End::window);
  const bool stray_spill = ends_spill && spills.was_stray();
  finished.push_back({.setup = setup,
                      .sums = std::exchange(sums, std::move(next)),
                      .end = end,
                      .run = runs.present(),
                      .spill = stray_spill ? spills.previous() : spills.present(),
                      .ends_spill = ends_spill,
                      .gains = gains.gains(),
                      .sources = sources.sources(),
                      .last_event = last_event,
                      .usual_pause = sources.stream().usual_pause(),
                      .last_selected = sources.stream().last(),
                      .events_pending = pending,
                      .source_faults = sources.faults(setup->config.limits, now),
                      .resumes_spill = stray_spill});
  if (end >= Slice::End::window) {
    window_events = 0;
    at_window_start = true;
    deadline = now + setup->config.window_seconds;
  }
  if (end >= Slice::End::run) {
    spills = {};
    windows_in_run = 0;
  }
  return finished.back();
}

void Accumulator::State::close_window_if_full(Time now) {
  const std::uint64_t full = setup->config.window_events;
  if (full == 0 || window_events + contested_selected < full) return;
  release();
  cut(Slice::End::window, false, now);
}

void Accumulator::State::follow_spill(std::uint32_t spill, std::size_t count, Time now) {
  const SpillNumbering::Verdict verdict = spills.judge(spill, count, now);
  if (verdict == SpillNumbering::Verdict::present) return;
  release();
  if (runs.has_events()) {
    Slice& slice = cut(Slice::End::nothing, true, now);
    if (verdict == SpillNumbering::Verdict::resumed) slice.ends_spill = false;
  }
  spills.begin(spill, count, now);
}

std::size_t Accumulator::State::fill(const EventColumns& batch, Sender& sender, Sums& to,
                                     bool of_run, Time now) {
  sources.follow(sender, batch, now, to.counters);
  ++to.counters.batches_received;
  LedgerEntry& entry = entry_of(to, sender);
  const auto untriggered = [&] { return entry.not_selected - to.counters.events_removed; };
  const std::uint64_t before = untriggered();
  const std::size_t filled = filler.fill(batch, events, last_gains, to, entry);
  sources.note_events(sender, batch, of_run && untriggered() - before < batch.size, now);
  return filled;
}

void Accumulator::State::add_to_run(const EventColumns& batch, Sender& sender, Time now) {
  if (batch.spill) follow_spill(*batch.spill, batch.size, now);
  runs.note_present(batch.size, batch.run != 0, sender.id, now);
  last_event = now;
  if (std::exchange(at_window_start, false))
    gains = GainTrial(*setup, next_gains, windows_in_run++ < windows_on_trial);
  const Gains before = gains.gains();
  last_gains = gains.gains_for(batch, events);
  if (before.n != last_gains.n || before.e != last_gains.e) next_gains = last_gains;
  if (batch.run != 0 && runs.is_contested()) {
    if (!contested) contested = setup->empty_sums(now);
    contested_selected += fill(batch, sender, *contested, true, now);
  } else {
    if (contested && !runs.is_contested()) release();
    window_events += fill(batch, sender, sums, true, now);
  }
  close_window_if_full(now);
}

Accumulator::Accumulator(std::shared_ptr<const Setup> setup, Time now)
    : state_(std::make_unique<State>(std::move(setup), now)) {}
Accumulator::Accumulator(Accumulator&&) noexcept = default;
Accumulator& Accumulator::operator=(Accumulator&&) noexcept = default;
Accumulator::~Accumulator() = default;

bool Accumulator::add(const EventColumns& batch, Time now, Result* results, Extended* extended) {
  State& s = *state_;
  advance(now);
  const std::uint32_t run = batch.run != 0 ? batch.run : s.runs.present();
  s.events = {batch.size,  batch.n_hits,
              batch.e_sp,  run != 0 ? std::optional(run) : std::nullopt,
              batch.extra, batch.extra_count};
  const Classifier& classifier = s.setup->classifier;
  const std::string* const missing =
      batch.size > 0 ? classifier.corrector().missing(s.events) : nullptr;
  if (missing != nullptr && (*missing == "n_hits" || *missing == "e_sp")) {
    add_malformed(Malformation::unequal_columns, now, &batch);
    return false;
  }
  Sender& sender = s.sources.sender_of(batch, now);
  if (missing != nullptr) {
    s.sources.follow(sender, batch, now, s.sums.counters);
    entry_of(s.sums, sender).malformed += batch.size;
    ++s.sums.counters.messages_missing_column;
    s.sums.counters.missing_column = *missing;
  } else if (sender.sequences.is_duplicate(batch, now)) {
    ++s.sums.counters.batches_duplicate;
    if (batch.size == 0) return true;
    entry_of(s.sums, sender).duplicate += batch.size;
    s.sources.note_duplicate(sender, now);
  } else if (batch.size == 0) {
    s.sources.follow(sender, batch, now, s.sums.counters);
    ++s.sums.counters.batches_received;
  } else if (Claim* claim = s.claim_for(batch, sender, now)) {
    s.add_to_claim(*claim, batch, sender, now);
  } else {
    s.add_to_run(batch, sender, now);
    if (!s.runs.claims().empty()) s.settle(Occasion::passing, now);
  }
  if (results != nullptr) classifier.classify(s.events, results, extended, s.last_gains);
  return true;
}

void Accumulator::add_malformed(Malformation cause, Time now, const EventColumns* header) {
  advance(now);
  State& s = *state_;
  Counters& counters = s.sums.counters;
  if (header != nullptr) {
    Sender& sender = s.sources.sender_of(*header, now);
    s.sources.follow(sender, *header, now, counters);
    entry_of(s.sums, sender).malformed += header->size;
  }
  if (cause == Malformation::unreadable) ++counters.messages_unreadable;
  if (cause == Malformation::unequal_columns) ++counters.messages_unequal_columns;
  if (cause == Malformation::too_large) ++counters.messages_too_large;
}

void Accumulator::expect_input(std::uint32_t input, std::string name, Time now) {
  state_->sources.expect_input(input, std::move(name), now);
}

void Accumulator::advance(Time now) {
  State& s = *state_;
  if (now >= s.claims_deadline) s.settle(Occasion::passing, now);
  if (now < s.deadline) return;
  s.settle(Occasion::snapshot, now);
  if (now < s.deadline) return;
  const MonitorConfig& config = s.setup->config;
  const Time next = s.deadline + config.window_seconds;
  s.cut(config.window_events > 0 ? Slice::End::interval : Slice::End::window, false, now);
  // Windows keep their beat, unless the caller was away for a whole one.
  s.deadline = next > now ? next : now + config.window_seconds;
}

Time Accumulator::deadline() const { return std::min(state_->deadline, state_->claims_deadline); }

void Accumulator::cut(Slice::End end, Time now) {
  State& s = *state_;
  const Occasion occasion = end == Slice::End::window ? Occasion::closing : Occasion::snapshot;
  s.settle(end >= Slice::End::segment ? Occasion::last : occasion, now);
  s.cut(end, false, now);
  if (end >= Slice::End::run) s.runs.end();
  if (end == Slice::End::reset) s.sources.reset();
}

void Accumulator::reload(std::shared_ptr<const Setup> setup, Time now) {
  State& s = *state_;
  const bool same_calibration = setup->calibration().id == s.setup->calibration().id;
  s.settle(same_sums(*setup, *s.setup) ? Occasion::snapshot : Occasion::last, now);
  s.cut(Slice::End::segment, false, now);
  if (!setup->config.follow_drift || !same_calibration) {
    s.gains = {};
    s.next_gains = s.last_gains = {};
    for (Claim& claim : s.runs.claims()) claim.gains = {};
  }
  s.setup = std::move(setup);
  s.filler = HistogramFiller(*s.setup);
  s.sums = s.setup->empty_sums(now);
  s.deadline = now + s.setup->config.window_seconds;
}

void Accumulator::follow(Gains gains) { state_->next_gains = gains; }

std::optional<Slice> Accumulator::take() {
  if (state_->finished.empty()) return std::nullopt;
  Slice slice = std::move(state_->finished.front());
  state_->finished.pop_front();
  return slice;
}

bool Accumulator::has_slice() const { return !state_->finished.empty(); }

const Setup& Accumulator::setup() const { return *state_->setup; }

Gains Accumulator::gains() const { return state_->last_gains; }

const RawEvents& Accumulator::events() const { return state_->events; }

}  // namespace centmon
