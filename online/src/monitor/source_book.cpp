#include "monitor/source_book.hpp"

#include <algorithm>
#include <utility>

#include "monitor/ledger.hpp"

namespace centmon {
namespace {

/// On the stream's clock, the longest that a streak waits for its second time.
constexpr double streak_patience = 30;
/// Senders start and end a spill within this of each other: the pause's first second, and a lag.
constexpr double spill_skew = 2;
/// Unlike a silence or a lag, a stray number or a duplicate needs no time to be told from a pause.
constexpr double share_of_silence = 0.3;

}  // namespace

void Streak::note(Moment now) {
  const double gap = now.active - last.active;
  if (count == 0 || gap > streak_patience || (count > 2 && !lasts(0, 0, now))) {
    *this = {.first = now};
  } else {
    longest_gap = std::max(longest_gap, gap);
  }
  last = now;
  ++count;
}

bool Streak::lasts(std::uint64_t times, double seconds, Moment now) const {
  return count >= times && last.time - first.time >= seconds &&
         last.active - first.active >= std::min(seconds, spill_skew) &&
         now.active - last.active <= std::max(spill_skew, 3 * longest_gap);
}

Sender& SourceBook::sender_of(const EventColumns& batch, Time now) {
  const std::string_view name = batch.source.substr(0, longest_name);
  const auto is_sender = [&](const std::unique_ptr<Sender>& s) {
    return s->source.input == batch.input && s->source.name == name;
  };
  if (last_ >= senders_.size() || !is_sender(senders_[last_])) {
    auto found = std::ranges::find_if(senders_, is_sender);
    if (found == senders_.end()) {
      if (senders_.size() < most_sources) {
        found = senders_.emplace(found);
      } else {
        found = std::ranges::min_element(senders_, {},
                                         [](const auto& s) { return s->source.last_time; });
        lost_by_forgotten_ += (*found)->sequences.take_lost();
      }
      *found = std::make_unique<Sender>(
          Sender{.source = {.name = std::string(name), .input = batch.input}, .id = next_id_++});
    }
    last_ = static_cast<std::size_t>(found - senders_.begin());
  }
  senders_[last_]->source.last_time = now;
  return *senders_[last_];
}

void SourceBook::follow(Sender& sender, const EventColumns& batch, Time now, Counters& counters) {
  ++sender.source.batches_received;
  if (batch.shared) return;
  const SequenceBook::Step step = sender.sequences.follow(batch.sequence, now);
  if (step == SequenceBook::Step::restart) ++counters.source_restarts;
  if (step == SequenceBook::Step::interleaved) sender.interleavings.note(moment(now));
}

void SourceBook::settle_losses(Counters& counters) {
  counters.batches_lost += std::exchange(lost_by_forgotten_, 0);
  for (const std::unique_ptr<Sender>& sender : senders_) {
    const std::uint64_t lost = sender->sequences.take_lost();
    sender->source.batches_lost += lost;
    counters.batches_lost += lost;
  }
}

void SourceBook::note_events(Sender& sender, const EventColumns& batch, bool selected, Time now) {
  if (!sender.rhythm.last()) {
    sender.first_event = now;
    unheard_.erase(batch.input);
  }
  sender.rhythm.note(now);
  sender.source.run = batch.run;
  if (!selected) return;
  if (!first_selected_) first_selected_ = now;
  stream_.note(now);
  sender.last_selected = moment(now);
  sender.run_index = run_index_;
}

void SourceBook::note_foreign(Sender& sender, std::uint32_t run, Time now) {
  // Each change of run may have its lag, and they do not add up.
  if (run == previous_run_ && run != sender.source.other_run &&
      sender.foreign_run_index != run_index_)
    sender.foreign = {};
  sender.foreign_run_index = run_index_;
  sender.foreign.note(moment(now));
  sender.source.other_run = run;
  if (sender.foreign.count == 1) sender.was_late = false;
}

void SourceBook::note_late(const Counters& counters) {
  for (const LedgerEntry& entry : counters.ledger) {
    for (const std::unique_ptr<Sender>& sender : senders_) {
      if (entry.late > 0 && entry.input == sender->source.input &&
          entry.source == sender->source.name)
        sender->was_late = true;
    }
  }
}

void SourceBook::expect_input(std::uint32_t input, std::string name, Time now) {
  unheard_[input] = {std::move(name), now};
}

void SourceBook::begin_run(std::uint32_t run, std::uint32_t previous) {
  ++run_index_;
  previous_run_ = previous;
  for (const std::unique_ptr<Sender>& sender : senders_) {
    if (sender->source.other_run != run || sender->foreign.count == 0) continue;
    sender->last_selected = sender->foreign.last;
    sender->run_index = run_index_;
    sender->foreign = {};
    sender->source.other_run = 0;
  }
}

void SourceBook::reset() {
  for (const std::unique_ptr<Sender>& sender : senders_) {
    sender->last_selected.reset();
    sender->foreign = sender->duplicates = sender->interleavings = {};
  }
}

std::vector<Source> SourceBook::sources() const {
  std::vector<Source> all;
  all.reserve(senders_.size());
  for (const std::unique_ptr<Sender>& sender : senders_) all.push_back(sender->source);
  return all;
}

std::optional<SourceFault> SourceBook::absence(const Sender& sender, const CheckLimits& limits,
                                               Time now) const {
  if (!sender.last_selected || sender.run_index + 1 < run_index_) return std::nullopt;
  const Moment last = *sender.last_selected;
  const double allowed =
      silence_limit(limits, std::max(stream_.usual_pause(), sender.rhythm.usual_pause())).warning;
  if (now - last.time < allowed ||
      stream_.active_seconds() - last.active < std::min(spill_skew, allowed))
    return std::nullopt;
  // One that has only been followed by others, as under a new name, has left no hole.
  const bool had_company = std::ranges::any_of(senders_, [&](const auto& other) {
    return other->first_event <= last.time && other->last_selected &&
           other->last_selected->time > last.time + allowed / 2;
  });
  if (!had_company) return std::nullopt;
  SourceFault fault{.name = sender.source.name, .input = sender.source.input, .since = last.time};
  if (sender.rhythm.last() > now - allowed / 2 && sender.foreign.last.time <= last.time)
    fault.kind = SourceFault::Kind::not_selected;
  return fault;
}

std::vector<SourceFault> SourceBook::faults(const CheckLimits& limits, Time now) const {
  using enum SourceFault::Kind;
  std::vector<SourceFault> found;
  const double lag = limits.no_data.warning;
  for (const std::unique_ptr<Sender>& sender : senders_) {
    const auto look_at = [&](SourceFault::Kind kind, const Streak& streak, std::uint64_t times,
                             double seconds) {
      if (!streak.lasts(times, seconds, moment(now))) return false;
      found.push_back({kind, sender->source.name, sender->source.input, streak.first.time,
                       sender->source.other_run});
      return true;
    };
    const double patience =
        sender->source.other_run == previous_run_ ? lag : share_of_silence * lag;
    if (!sender->was_late || !look_at(other_run, sender->foreign, 3, patience)) {
      // While it is heard with another number, it is not silent.
      const bool lags = sender->foreign.count > 2 && now - sender->foreign.last.time < lag;
      if (auto fault = lags ? std::nullopt : absence(*sender, limits, now))
        found.push_back(std::move(*fault));
    }
    if (!look_at(duplicates, sender->duplicates, 3, share_of_silence * lag))
      look_at(duplicates, sender->duplicates, 10, 0);
    // A batch that overtakes another makes two such steps.
    look_at(shared_name, sender->interleavings, 8, 0);
  }
  const double allowed = silence_limit(limits, stream_.usual_pause()).warning;
  for (const auto& [input, unheard] : unheard_) {
    const Time since = std::max(unheard.since, first_selected_.value_or(now));
    if (now - since >= allowed && stream_.active_seconds() >= std::min(spill_skew, allowed))
      found.push_back({never_heard, unheard.name, input, since});
  }
  return found;
}

}  // namespace centmon
