#include "monitor/run_arbiter.hpp"

#include <algorithm>
#include <cmath>

#include "monitor/rhythm.hpp"

namespace centmon {
namespace {

/// Senders change run within this of each other; one that takes longer is left behind.
constexpr double lag_seconds = 1;
/// A number that keeps coming alone for this long is no passing slip.
constexpr double alone_seconds = 0.5;
/// For a number that nothing else speaks for.
constexpr double patience_seconds = 10;
/// "Few" events are at most this fraction of the others.
constexpr double few = 0.2;
/// So few events are few, whatever the others number.
constexpr std::uint64_t most_in_a_slip = 100;
/// The next run's number is likely to be at most this far ahead.
constexpr std::uint32_t likely_step = 100;
constexpr std::size_t remembered = 64;
constexpr double stray_memory_seconds = 60;

double real(std::uint64_t count) { return static_cast<double>(count); }

}  // namespace

double RunArbiter::Run::rate() const { return real(events) / std::max(seconds, 1.0); }

bool RunArbiter::has_ended(std::uint32_t run) const {
  return std::ranges::count(ended_, run, &Run::run) > 0;
}

bool RunArbiter::is_free_for(std::uint32_t run) const {
  return present_.run == 0 ||
         (!has_events() && !has_ended(run) && std::ranges::count(strays_, run, &Stray::run) == 0);
}

bool RunArbiter::is_contested() const { return std::ranges::any_of(claims_, &Claim::contests); }

Time RunArbiter::deadline(Time now) const {
  return claims_.empty() ? HUGE_VAL : now + alone_seconds / 5;
}

void RunArbiter::note_present(std::size_t events, bool numbered, std::uint64_t sender, Time now) {
  if (has_events()) present_.seconds += std::min(now - present_.last, 1.0);
  present_.events += events;
  ++present_.batches;
  present_.last = now;
  if (!numbered) return;
  for (Claim& claim : claims_) {
    claim.rival_events += events;
    claim.alone_batches = claim.alone_events = 0;
    if (claim.mover == sender) claim.mover.reset();
    if (real(claim.events) < few * real(claim.rival_events)) claim.contests = false;
  }
}

RunArbiter::Claims::iterator RunArbiter::note_foreign(std::uint32_t run, std::size_t events,
                                                      std::uint64_t sender, bool member, Time now) {
  auto claim = std::ranges::find(claims_, run, &Claim::run);
  ++turns_;
  if (claim == claims_.end()) {
    std::erase_if(strays_, [&](const Stray& s) { return now - s.time > stray_memory_seconds; });
    const bool known = has_ended(run) || std::ranges::count(strays_, run, &Stray::run) > 0;
    claim = claims_.insert(claim, {.run = run,
                                   .known = known,
                                   .contests = member && !known,
                                   .opened = now,
                                   .first_turn = turns_});
  }
  if (member && !claim->mover) claim->mover = sender;
  claim->from_member = claim->from_member || member;
  // A trickle beside the present run has been a stray already.
  if (!claim->mover && real(claim->events) < few * real(claim->rival_events)) claim->known = true;
  if (claim->alone_batches++ == 0) claim->alone_since = now;
  claim->alone_events += events;
  claim->events += events;
  ++claim->batches;
  claim->last = now;
  claim->last_turn = turns_;
  return claim;
}

bool RunArbiter::new_number_wins(const Claim& claim, Occasion occasion, double pause,
                                 Time now) const {
  const bool ahead = claim.run > present_.run;
  const bool expected = claim.from_member || ahead;
  const bool leads = real(claim.events) >=
                     (expected ? leading_ratio : 1 / leading_ratio) * real(claim.rival_events);
  const bool decided = occasion == Occasion::last || now - claim.opened >= lag_seconds;
  // Both numbers go on, or the sender that has left the present run stays away.
  if (claim.rival_events > 0 && leads && decided && real(claim.events) >= few * present_.rate() &&
      (claim.mover || (claim.alone_events > 0 && claim.batches > 2)))
    return true;

  if (claim.alone_events == 0) return false;
  if (occasion == Occasion::last || occasion == Occasion::boundary) return true;
  const bool many = 2 * claim.alone_events >= present_.events;
  if (many && expected) return true;
  const bool substantial = many || real(claim.alone_events) >= few * present_.rate();
  if (substantial && occasion == Occasion::closing) return true;
  if (now - claim.alone_since < alone_seconds) return false;
  if (substantial) return true;
  if (claim.alone_batches > 2 && claim.last - claim.alone_since >= 2 * lag_seconds) return true;
  // A few events, and then nothing: the old run may only be pausing.
  const bool likely =
      (ahead && claim.run - present_.run <= likely_step) || claim.alone_events >= most_in_a_slip;
  return now - present_.last >= std::max(1.5 * pause, lag_seconds) &&
         (likely || now - claim.alone_since >= patience_seconds);
}

bool RunArbiter::known_number_wins(const Claim& claim, Occasion occasion, double pause,
                                   Time now) const {
  // What trickles in during a pause is no measure of either.
  const bool outlasts =
      claim.last - claim.opened >= 2 * lag_seconds && real(claim.events) >= 2 * present_.rate();
  if (outlasts && claim.rival_events > 0 && claim.events > 3 * claim.rival_events) return true;
  if (claim.alone_events == 0) return false;

  const double span = claim.last - claim.alone_since;
  if (span > std::max(patience_seconds, 1.5 * pause)) return true;
  const bool brisk = real(claim.alone_events) >= present_.rate() / 2;
  if (!claim.from_member) return brisk && span >= lag_seconds && resumes(claim.run, now);
  if (claim.alone_batches > 1 && 2 * claim.alone_events >= present_.events) return true;
  return brisk && (occasion == Occasion::last || occasion == Occasion::boundary ||
                   now - claim.alone_since >= alone_seconds);
}

RunArbiter::Verdict RunArbiter::judge(const Claim& claim, Occasion occasion, double pause,
                                      Time now) const {
  if (claim.known ? known_number_wins(claim, occasion, pause, now)
                  : new_number_wins(claim, occasion, pause, now))
    return Verdict::run;
  if (occasion == Occasion::last) return Verdict::stray;
  const bool counts_now = occasion == Occasion::snapshot || occasion == Occasion::closing;
  const double quiet = now - claim.last;
  if (claim.alone_events == 0) {
    // The old run has gone on. A sender that has left it may still be the first of many.
    const double trial = (claim.known ? 3 : 2) * lag_seconds;
    if (present_.last - claim.opened >= trial) return Verdict::stray;
    if (quiet >= (claim.mover ? std::max(patience_seconds, 1.5 * pause) : trial))
      return Verdict::stray;
    const bool waits = !claim.known && (claim.mover || claim.contests);
    return counts_now && !waits ? Verdict::late : Verdict::open;
  }
  if (!claim.known) return Verdict::open;
  // Stragglers that come far apart, as in a long stop, do not add up to a stream.
  if (quiet > 10 * patience_seconds) return Verdict::stray;
  const bool like_a_start =
      quiet < alone_seconds && (claim.from_member || resumes(claim.run, now)) &&
      (claim.alone_batches > 1 || 2 * claim.alone_events * present_.batches >= present_.events);
  return counts_now && !like_a_start ? Verdict::late : Verdict::open;
}

bool RunArbiter::came_before(const Claim& claim, const Claim& winner) {
  return !claim.known && claim.alone_events > 0 && claim.last_turn < winner.first_turn;
}

bool RunArbiter::resumes(std::uint32_t run, Time now) const {
  if (!has_events()) return false;
  Run since = present_;
  for (std::size_t back = 1; back <= std::min(ended_.size(), resumable_runs); ++back) {
    const Run& earlier = ended_[ended_.size() - back];
    if (earlier.events == 0) return false;  // A command has ended it.
    if (earlier.run == run) {
      const bool trickle =
          since.rate() <= few * earlier.rate() && now - earlier.last <= longest_spill_pause;
      // Just after a start, the earlier run may itself have had only a batch or two.
      const bool slip = since.batches == 1 && since.events < most_in_a_slip;
      return (slip || real(since.events) <= few * real(earlier.events)) &&
             (since.seconds <= 3 * lag_seconds || trickle);
    }
    since.events += earlier.events;
    since.batches += earlier.batches;
    since.seconds += earlier.seconds;
  }
  return false;
}

void RunArbiter::dismiss(Claims::iterator claim, Time now) {
  std::erase_if(strays_, [&](const Stray& stray) { return stray.run == claim->run; });
  strays_.push_back({claim->run, now});
  if (strays_.size() > remembered) strays_.pop_front();
  claims_.erase(claim);
}

void RunArbiter::begin(const Claim& claim, Time now) {
  Run next{.run = claim.run};
  if (resumes(claim.run, now)) {
    next = *std::ranges::find(ended_, claim.run, &Run::run);
    strays_.push_back({present_.run, now});
  } else if (present_.run != 0) {
    ended_.push_back(present_);
  }
  std::erase_if(ended_, [&](const Run& run) { return run.run == claim.run; });
  std::erase_if(strays_, [&](const Stray& stray) { return stray.run == claim.run; });
  if (ended_.size() > remembered) ended_.pop_front();
  if (strays_.size() > remembered) strays_.pop_front();
  next.events += claim.events;
  next.batches += claim.batches;
  next.seconds += std::min(claim.last - claim.opened, real(claim.batches));
  next.last = claim.last;
  present_ = next;
  for (Claim& other : claims_) {
    other.contests = false;
    other.rival_events = 0;
    if (other.last_turn > claim.last_turn) continue;
    other.rival_events = claim.events;
    other.alone_batches = other.alone_events = 0;
    other.mover.reset();
  }
}

void RunArbiter::end() { present_ = {.run = present_.run}; }

}  // namespace centmon
