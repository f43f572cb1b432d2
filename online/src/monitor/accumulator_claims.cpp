#include <algorithm>

#include "monitor/accumulator_state.hpp"
#include "monitor/ledger.hpp"

namespace centmon {
namespace {

using Verdict = RunArbiter::Verdict;

/// Each claim has sums of its own.
constexpr std::size_t most_claims = 8;

}  // namespace

void Accumulator::State::take_in(const Sums& held, std::uint64_t selected) {
  const Time start = sums.start;
  sums += held;
  sums.start = start;
  window_events += selected;
}

void Accumulator::State::count_late(std::optional<Sums>& held) {
  if (!held) return;
  const Counters late = as_late(held->counters);
  sums.counters += late;
  sources.note_late(late);
  held.reset();
}

void Accumulator::State::release() {
  for (Claim& claim : runs.claims()) claim.contests = false;
  if (contested) take_in(*contested, std::exchange(contested_selected, 0));
  contested.reset();
}

void Accumulator::State::begin_run(Claim claim, Time now) {
  if (!claim.contests) release();
  const std::uint32_t previous = runs.present();
  if (runs.has_events()) {
    const bool resumes = runs.resumes(claim.run, now);
    Slice& last = cut(Slice::End::run, true, now);
    last.events_pending = 0;
    if (resumes) last.resumes_run = claim.run;
  }
  runs.begin(claim, now);
  sources.begin_run(claim.run, previous);
  count_late(contested);
  contested_selected = 0;
  if (!claim.held) return;
  take_in(*claim.held, claim.held_selected);
  sums.start = std::min(sums.start, claim.held->start);
  last_event = std::max(last_event, claim.last);
  if (claim.spill) spills.begin(*claim.spill, claim.events, claim.opened);
  gains = claim.gains;
  next_gains = gains.gains();
  at_window_start = false;
  close_window_if_full(now);
}

Claim Accumulator::State::withdraw(RunArbiter::Claims::iterator claim) {
  Claim taken = std::move(*claim);
  runs.claims().erase(claim);
  return taken;
}

void Accumulator::State::take_over(RunArbiter::Claims::iterator claim, Time now) {
  Claim winner = withdraw(claim);
  const auto is_earlier = [&](const Claim& c) { return RunArbiter::came_before(c, winner); };
  RunArbiter::Claims& claims = runs.claims();
  for (auto it = claims.end(); (it = std::ranges::find_if(claims, is_earlier)) != claims.end();)
    begin_run(withdraw(it), now);
  begin_run(std::move(winner), now);
}

bool Accumulator::State::settle(RunArbiter::Claims::iterator claim, Occasion occasion, Time now) {
  const Verdict verdict = runs.judge(*claim, occasion, sources.stream().longest_pause(), now);
  if (verdict == Verdict::late || verdict == Verdict::stray) {
    count_late(claim->held);
    claim->held_selected = 0;
  }
  if (verdict == Verdict::stray) runs.dismiss(claim, now);
  if (verdict == Verdict::run) take_over(claim, now);
  return verdict >= Verdict::stray;
}

void Accumulator::State::settle(Occasion occasion, Time now) {
  RunArbiter::Claims& claims = runs.claims();
  for (auto it = claims.begin(); it != claims.end();)
    it = settle(it, occasion, now) ? claims.begin() : std::next(it);
  if (contested && !runs.is_contested()) release();
  claims_deadline = runs.deadline(now);
}

Claim* Accumulator::State::claim_for(const EventColumns& batch, Sender& sender, Time now) {
  if (batch.run == 0 || batch.run == runs.present()) return nullptr;
  RunArbiter::Claims& claims = runs.claims();
  if (claims.size() >= most_claims && std::ranges::count(claims, batch.run, &Claim::run) == 0) {
    settle(claims.begin(), Occasion::last, now);
    if (batch.run == runs.present()) return nullptr;
  }
  if (runs.is_free_for(batch.run)) {
    begin_run({.run = batch.run, .opened = now, .last = now}, now);
    return nullptr;
  }
  const bool member = sender.source.run == runs.present();
  const auto claim = runs.note_foreign(batch.run, batch.size, sender.id, member, now);
  const std::uint64_t full = setup->config.window_events;
  const bool boundary = claim->held && claim->alone_batches > 1 &&
                        (batch.spill != claim->spill || (full > 0 && claim->held_selected >= full));
  const Occasion occasion = boundary ? Occasion::boundary : Occasion::passing;
  if (runs.judge(*claim, occasion, sources.stream().longest_pause(), now) == Verdict::run) {
    claim->events -= batch.size;  // It is counted next, as the present run's.
    --claim->batches;
    take_over(claim, now);
    return nullptr;
  }
  if (claim->batches == 1) claim->gains = GainTrial(*setup, next_gains, true);
  if (!claim->held) claim->held = setup->empty_sums(now);
  claims_deadline = std::min(claims_deadline, runs.deadline(now));
  return &*claim;
}

void Accumulator::State::add_to_claim(Claim& claim, const EventColumns& batch, Sender& sender,
                                      Time now) {
  last_gains = claim.gains.gains_for(batch, events);
  if (claim.held) claim.held_selected += fill(batch, sender, *claim.held, false, now);
  claim.spill = batch.spill;
  sources.note_foreign(sender, batch.run, now);
}

}  // namespace centmon
