#include "centmon/online/accumulator.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <utility>

#include "monitor/histogram_filler.hpp"
#include "monitor/numbering.hpp"
#include "monitor/source_book.hpp"

namespace centmon {
namespace {

constexpr double run_patience_seconds = 10;
constexpr double spill_patience_seconds = 1;

/// The stream's latest pauses. One long pause is an outage; two make a rhythm.
class Pauses {
 public:
  void note(double seconds) {
    if (seconds > 1) latest_[count_++ % latest_.size()] = seconds;
  }

  [[nodiscard]] double usual() const {
    auto sorted = latest_;
    std::ranges::sort(sorted);
    return sorted[sorted.size() - 2];
  }

 private:
  std::array<double, 4> latest_{};
  std::size_t count_ = 0;
};

}  // namespace

struct Accumulator::State {
  std::shared_ptr<const Setup> setup;
  HistogramFiller filler;
  Sums sums;
  std::deque<Slice> finished;

  SourceBook sources;
  Numbering runs{run_patience_seconds};
  Numbering spills{spill_patience_seconds};
  bool run_has_events = false;
  Pauses pauses;
  Time last_event;

  Time deadline;
  std::uint64_t window_events = 0;
  Gains gains;
  Gains next_gains;
  bool at_window_start = true;

  State(std::shared_ptr<const Setup> given, Time now)
      : setup(std::move(given)),
        filler(*setup),
        sums(setup->empty_sums(now)),
        last_event(now),
        deadline(now + setup->config.window_seconds) {}

  void cut(Slice::End end, bool ends_spill, Time now) {
    sums.end = now;
    filler.complete(sums);
    finished.push_back({.setup = setup,
                        .sums = std::exchange(sums, setup->empty_sums(now)),
                        .end = end,
                        .run = runs.present().value_or(0),
                        .spill = spills.present(),
                        .ends_spill = spills.present() && (ends_spill || end > Slice::End::window),
                        .gains = gains,
                        .sources = sources.sources(),
                        .last_event = last_event,
                        .usual_pause = pauses.usual()});
    if (end >= Slice::End::window) {
      window_events = 0;
      at_window_start = true;
      deadline = now + setup->config.window_seconds;
    }
    if (end >= Slice::End::run) {
      spills.clear();
      run_has_events = false;
    }
  }

  /// Starts a new run or spill if the batch asks for one. False if the batch is of an ended run.
  bool place(const EventColumns& batch, Time now) {
    if (batch.run != 0) {
      const Numbering::Verdict verdict = runs.judge(batch.run, now);
      if (verdict == Numbering::Verdict::late) return false;
      if (verdict == Numbering::Verdict::next) {
        if (run_has_events) cut(Slice::End::run, true, now);
        runs.begin(batch.run);
      }
    }
    if (batch.spill && spills.judge(*batch.spill, now) == Numbering::Verdict::next) {
      if (run_has_events) cut(Slice::End::nothing, true, now);
      spills.begin(*batch.spill);
    }
    return true;
  }
};

Accumulator::Accumulator(std::shared_ptr<const Setup> setup, Time now)
    : state_(std::make_unique<State>(std::move(setup), now)) {}
Accumulator::Accumulator(Accumulator&&) noexcept = default;
Accumulator& Accumulator::operator=(Accumulator&&) noexcept = default;
Accumulator::~Accumulator() = default;

bool Accumulator::add(const EventColumns& batch, Time now, Result* results) {
  State& s = *state_;
  const bool lacks_energy = batch.e_sp == nullptr && s.setup->calibration().model.has_energy();
  if (batch.size > 0 && (batch.n_hits == nullptr || lacks_energy)) {
    add_malformed(Malformation::unequal_columns, now, &batch);
    return false;
  }
  advance(now);
  const bool in_time = batch.size == 0 || s.place(batch, now);
  s.sources.enter(batch, now, s.sums.counters);
  ++s.sums.counters.batches_received;
  if (batch.size == 0) return true;
  if (!in_time) {
    s.sums.counters.events_late += batch.size;
    if (results != nullptr)
      s.setup->classifier.classify(batch.n_hits, batch.e_sp, batch.size, results, s.gains);
    return true;
  }
  s.pauses.note(now - std::exchange(s.last_event, now));
  s.run_has_events = true;
  if (std::exchange(s.at_window_start, false)) s.gains = s.next_gains;
  s.window_events += s.filler.fill(batch, s.gains, results, s.sums);
  const std::uint64_t full = s.setup->config.window_events;
  if (full > 0 && s.window_events >= full) s.cut(Slice::End::window, false, now);
  return true;
}

void Accumulator::add_malformed(Malformation cause, Time now, const EventColumns* header) {
  advance(now);
  Counters& counters = state_->sums.counters;
  if (header != nullptr) state_->sources.enter(*header, now, counters);
  if (cause == Malformation::unreadable) ++counters.messages_unreadable;
  if (cause == Malformation::unequal_columns) ++counters.messages_unequal_columns;
  if (cause == Malformation::too_large) ++counters.messages_too_large;
}

void Accumulator::advance(Time now) {
  State& s = *state_;
  if (now < s.deadline) return;
  const MonitorConfig& config = s.setup->config;
  const Time next = s.deadline + config.window_seconds;
  s.cut(config.window_events > 0 ? Slice::End::interval : Slice::End::window, false, now);
  // Windows keep their beat, unless the caller was away for a whole one.
  s.deadline = next > now ? next : now + config.window_seconds;
}

Time Accumulator::deadline() const { return state_->deadline; }

void Accumulator::cut(Slice::End end, Time now) { state_->cut(end, false, now); }

void Accumulator::reload(std::shared_ptr<const Setup> setup, Time now) {
  State& s = *state_;
  s.cut(Slice::End::segment, false, now);
  if (!setup->config.follow_drift || setup->calibration().id != s.setup->calibration().id) {
    s.gains = s.next_gains = {};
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

Gains Accumulator::gains() const { return state_->gains; }

}  // namespace centmon
