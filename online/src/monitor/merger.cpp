#include "centmon/online/merger.hpp"

#include <algorithm>
#include <deque>
#include <list>
#include <utility>

#include "monitor/adding.hpp"
#include "monitor/ledger.hpp"
#include "monitor/run_arbiter.hpp"

namespace centmon {
namespace {

constexpr std::size_t most_streams = 256;
constexpr std::size_t most_open_runs = 16;
constexpr std::size_t remembered_runs = 64;

/// One daemon's counting of one run, as far as it has been taken.
struct Stream {
  Origin origin;
  std::uint32_t run = 0;
  bool ended = false;
  bool took_inherited = false;
  Counters counters;
  Sums sums;
  Time heard = 0;
  double window_seconds = 0;
  double usual_pause = 0;
  /// Whether its last snapshot brought selected events.
  bool flows = false;
  /// What it has given to a run that is still open, in the run and in the present segment.
  Counters given_counters;
  std::optional<Sums> given;
};

struct OpenRun {
  std::uint32_t run;
  Sums sums;
  Time opened;
  bool incomplete = false;
  /// The present run's events since this one was opened.
  std::uint64_t rival_events = 0;
};

}  // namespace

struct Merger::State {
  std::shared_ptr<const Setup> setup;
  /// The one that was heard last is first.
  std::list<Stream> streams;
  /// The present run, then those that some daemons have gone on to already.
  std::deque<OpenRun> runs;
  std::deque<std::uint32_t> ended;
  std::deque<Slice> finished;
  bool run_has_events = false;
  std::uint64_t window_events = 0;
  Time last_event;
  std::optional<Time> last_selected;
  Time deadline;
  /// The configured trigger, or else that of the first daemon with events.
  std::optional<std::string> selection;

  State(std::shared_ptr<const Setup> given, Time now)
      : setup(std::move(given)),
        runs{{0, setup->empty_sums(now), now}},
        last_event(now),
        deadline(now + setup->config.window_seconds) {
    expect_selection();
  }

  void expect_selection() {
    selection.reset();
    if (const Trigger* trigger = setup->config.selection()) selection = trigger->name;
  }

  /// Also proves that the sums have this calibration's bins.
  [[nodiscard]] Sums ours(Sums sums) const {
    if (setup->config.trigger_pairs.empty()) sums.pairs.clear();
    if (selection && *selection != sums.selected_trigger && sums.events() > 0)
      refuse_selections(*selection, sums.selected_trigger);
    Sums result = setup->empty_sums(sums.start);
    return result += sums;
  }

  [[nodiscard]] bool has_heard(const std::vector<std::string>& instances, std::uint32_t run) const {
    return std::ranges::any_of(streams, [&](const Stream& s) {
      return s.run == run && std::ranges::find(instances, s.origin.instance) != instances.end();
    });
  }

  void deposit(const Sums& news, const RunState& state, bool continues, Time now) {
    const bool has_events = news.counters.events_received() > 0;
    if (has_events && !run_has_events && runs.size() == 1) runs.front().run = state.run;
    auto open = state.run == 0 ? runs.begin() : std::ranges::find(runs, state.run, &OpenRun::run);
    if (open == runs.end()) {
      const bool late = continues && std::ranges::find(ended, state.run) != ended.end();
      if (late || !has_events) {
        runs.front().sums.counters += as_late(news.counters);
        return;
      }
      if (runs.size() == most_open_runs) cut(Slice::End::run, now);
      open = runs.insert(runs.end(), {state.run, setup->empty_sums(now), now});
    }
    open->sums += news;
    Stream& giver = streams.front();
    giver.flows = news.events() > 0;
    giver.given_counters += news.counters;
    add_to(giver.given, news);
    open->incomplete = open->incomplete || state.incomplete;
    if (has_events) last_event = now;
    run_has_events = run_has_events || has_events;
    if (news.events() > 0) {
      last_selected = now;
      selection = news.selected_trigger;
    }
    if (open != runs.begin()) return;
    window_events += news.events();
    for (OpenRun& next : runs) next.rival_events += news.counters.events_received();
  }

  /// A few daemons must not take the run from the many. True if the next run was such a stray.
  bool dismiss_stray() {
    const bool goes_on = std::ranges::any_of(
        streams, [&](const Stream& s) { return s.run == runs.front().run && !s.ended; });
    if (runs.size() < 2 || !goes_on ||
        static_cast<double>(runs[1].sums.counters.events_received()) >=
            leading_ratio * static_cast<double>(runs[1].rival_events))
      return false;
    runs.front().sums.counters += as_late(runs[1].sums.counters);
    for (Stream& s : streams) {
      if (s.run != runs[1].run) continue;
      s.given_counters = {};
      s.given.reset();
    }
    runs.erase(runs.begin() + 1);
    return true;
  }

  /// A daemon has found that its run goes on, and that the next was a stray.
  void reopen(const Stream& stream, Time now) {
    if (runs.size() > 1 || runs.front().run == stream.run) return;
    if (ended.empty() || ended.back() != stream.run) return;
    cut(Slice::End::run, now);
    finished.back().resumes_run = runs.front().run = stream.run;
    std::erase(ended, stream.run);
  }

  /// Daemons change run at slightly different moments, so a run ends when all have left it. One
  /// that lags, or has fallen silent, is waited for during two of its windows.
  [[nodiscard]] bool present_run_is_over(Time now) const {
    const bool has_next = runs.size() > 1;
    return run_has_events && std::ranges::none_of(streams, [&](const Stream& s) {
             if (s.run != runs.front().run || s.ended) return false;
             return !has_next || now < std::min(s.heard, runs[1].opened) + 2 * s.window_seconds + 1;
           });
  }

  /// Takes back what a daemon has discarded, with that of the daemons that it had resumed from.
  void discard(const RunState& state, Time now) {
    const auto open = std::ranges::find(runs, state.run, &OpenRun::run);
    if (open == runs.end()) return;
    std::pair<Counters, Sums> kept({}, setup->empty_sums(now));
    for (Stream& s : streams) {
      if (s.run != state.run) continue;
      if (&s == &streams.front() ||
          std::ranges::count(state.origin.predecessors, s.origin.instance) > 0) {
        s.ended = true;
        s.given_counters = {};
        s.given.reset();
      }
      kept.first += s.given_counters;
      if (s.given) kept.second += *s.given;
    }
    if (open != runs.begin()) {
      open->sums = kept.second;
      if (kept.first.events_received() == 0) runs.erase(open);
      return;
    }
    cut(Slice::End::reset, now);
    run_has_events = kept.first.events_received() > 0 || runs.size() > 1;
    finished.back().kept = std::move(kept);
  }

  /// After the end of the present run, its segment, or a reset of it, nothing can be taken back.
  void forget_given(Slice::End end) {
    for (Stream& s : streams) {
      if (s.run != runs.front().run && s.run != 0) continue;
      s.given.reset();
      if (end != Slice::End::segment) s.given_counters = {};
    }
  }

  void cut(Slice::End end, Time now) {
    if (end == Slice::End::segment || end == Slice::End::run) forget_given(end);
    OpenRun& present = runs.front();
    Slice slice{.setup = setup,
                .sums = std::exchange(present.sums, setup->empty_sums(now)),
                .end = end,
                .run = present.run,
                .incomplete = std::exchange(present.incomplete, false),
                .last_event = last_event,
                .last_selected = last_selected};
    slice.sums.end = now;
    for (const Stream& s : streams) {
      if (s.ended || s.run != present.run) continue;
      slice.sources.push_back({s.origin.instance, 0, s.counters.batches_received,
                               s.counters.batches_lost, s.heard, s.run});
      slice.usual_pause = std::max(slice.usual_pause, s.usual_pause + s.window_seconds);
      // The time between its snapshots is no pause.
      if (s.flows && now - s.heard < 2 * s.window_seconds) slice.last_selected = now;
    }
    finished.push_back(std::move(slice));
    if (end >= Slice::End::window) window_events = 0;
    deadline = now + setup->config.window_seconds;
    if (end != Slice::End::run) return;
    ended.push_back(present.run);
    if (ended.size() > remembered_runs) ended.pop_front();
    run_has_events = runs.size() > 1;
    if (run_has_events) runs.pop_front();
  }
};

Merger::Merger(std::shared_ptr<const Setup> setup, Time now)
    : state_(std::make_unique<State>(std::move(setup), now)) {}
Merger::Merger(Merger&&) noexcept = default;
Merger& Merger::operator=(Merger&&) noexcept = default;
Merger::~Merger() = default;

void Merger::add(const RunState& state, Time now) {
  State& s = *state_;
  const auto earlier = std::ranges::find_if(s.streams, [&](const Stream& stream) {
    return stream.origin.instance == state.origin.instance &&
           stream.origin.run_serial == state.origin.run_serial;
  });
  const bool continues = earlier != s.streams.end();
  if (continues && earlier->origin.sequence >= state.origin.sequence) return;

  // What this instance counted itself, without what it took over from an archive.
  Stream own{.origin = state.origin,
             .run = state.run,
             .ended = state.run_ended,
             .took_inherited = !state.origin.predecessors.empty(),
             .counters = state.counters.since(state.inherited_counters),
             .sums = s.ours(state.sums),
             .heard = now,
             .window_seconds = state.window_seconds,
             .usual_pause = state.usual_pause};
  if (state.inherited) own.sums = own.sums.since(s.ours(*state.inherited));

  if (continues && earlier->ended && !own.ended) s.reopen(*earlier, now);
  const bool same_segment = continues && earlier->origin.segment == state.origin.segment &&
                            earlier->sums.calibration_id == own.sums.calibration_id;
  Sums news = same_segment ? own.sums.since(earlier->sums) : own.sums;
  news.counters = continues ? own.counters.since(earlier->counters) : own.counters;
  const bool first_sight = own.took_inherited && !(continues && earlier->took_inherited);
  if (first_sight && !s.has_heard(state.origin.predecessors, state.run)) {
    Sums inherited = state.inherited ? s.ours(*state.inherited) : s.setup->empty_sums(news.start);
    inherited.counters = state.inherited_counters;
    news += inherited;
  }

  if (continues) {
    own.given_counters = std::move(earlier->given_counters);
    own.given = std::move(earlier->given);
    s.streams.erase(earlier);
  }
  for (Stream& stream : s.streams) {
    if (stream.origin.instance != state.origin.instance ||
        stream.origin.run_serial > state.origin.run_serial)
      continue;
    stream.ended = true;
    stream.origin.sequence = state.origin.sequence;
    // Only the latest streams of an instance can go on, so the others need not keep their sums.
    if (stream.origin.run_serial + resumable_runs < state.origin.run_serial) stream.sums = {};
  }
  s.streams.push_front(std::move(own));
  if (s.streams.size() > most_streams) s.streams.pop_back();
  s.deposit(news, state, continues, now);
  if (continues && state.discarded) s.discard(state, now);
}

void Merger::add_malformed() { ++state_->runs.front().sums.counters.messages_unreadable; }

void Merger::advance(Time now) {
  State& s = *state_;
  const std::uint64_t full = s.setup->config.window_events;
  if (s.present_run_is_over(now) && !s.dismiss_stray() &&
      (s.runs.size() > 1 || now >= s.deadline)) {
    s.cut(Slice::End::run, now);
  } else if (full > 0 && s.window_events >= full) {
    s.cut(Slice::End::window, now);
  } else if (now >= s.deadline) {
    s.cut(full > 0 ? Slice::End::interval : Slice::End::window, now);
  }
}

Time Merger::deadline() const { return state_->deadline; }

void Merger::cut(Slice::End end, Time now) {
  if (end == Slice::End::reset) state_->forget_given(end);
  state_->cut(end, now);
}

void Merger::reload(std::shared_ptr<const Setup> setup, Time now) {
  State& s = *state_;
  while (s.runs.size() > 1) s.cut(Slice::End::run, now);
  s.cut(Slice::End::segment, now);
  s.setup = std::move(setup);
  s.expect_selection();
  s.runs.front().sums = s.setup->empty_sums(now);
}

std::optional<Slice> Merger::take() {
  if (state_->finished.empty()) return std::nullopt;
  Slice slice = std::move(state_->finished.front());
  state_->finished.pop_front();
  return slice;
}

}  // namespace centmon
