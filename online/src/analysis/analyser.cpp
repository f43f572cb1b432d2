#include "centmon/online/analyser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <random>
#include <utility>

#include "analysis/check_board.hpp"

namespace centmon {
namespace {

constexpr std::size_t longest_trend = 360;
constexpr std::size_t most_spills = 100;
constexpr std::size_t most_predecessors = 100;

void add_to(std::optional<Sums>& sums, const Sums& more) {
  if (sums) {
    *sums += more;
  } else {
    sums = more;
  }
}

void append(std::deque<TrendPoint>& trend, std::size_t longest, const Sums& sums,
            const Refit& refit, std::uint32_t run, std::optional<std::uint32_t> spill) {
  const double seconds = sums.end - sums.start;
  trend.push_back(
      {.start = sums.start,
       .end = sums.end,
       .run = run,
       .spill = spill,
       .events = sums.events(),
       .rate = seconds > 0 ? static_cast<double>(sums.counters.events_received()) / seconds : 0,
       .refit = refit});
  if (trend.size() > longest) trend.pop_front();
}

bool same_classes(const Setup& a, const Setup& b) {
  return std::ranges::equal(a.calibration().classes.classes, b.calibration().classes.classes, {},
                            &CentralityClass::to_percent, &CentralityClass::to_percent);
}

std::string random_instance() {
  std::random_device random;
  return fmt::format("{:08x}{:08x}", random(), random());
}

}  // namespace

struct Analyser::State {
  std::unique_ptr<PeriodAnalysis> analysis;
  CheckBoard board;
  /// The members that last from one snapshot to the next.
  Snapshot kept{.origin = {.instance = random_instance()}};
  std::deque<TrendPoint> trend;
  std::deque<TrendPoint> spills;

  std::optional<Sums> window;
  /// Closed windows that were too small to fit, waiting for more.
  std::optional<Sums> pooled;
  std::optional<Sums> spill;
  std::optional<Sums> segment;
  std::optional<Gains> followed;
  std::optional<RunState> resumable;

  explicit State(std::shared_ptr<const Setup> setup)
      : analysis(std::make_unique<PeriodAnalysis>(std::move(setup))) {
    start_checks(0);
  }

  [[nodiscard]] const Setup& setup() const { return *analysis->setup(); }

  /// Shows an empty window, and every check as having no data yet.
  void start_checks(Time now) {
    board.forget();
    const Sums nothing = setup().empty_sums(now);
    kept.window = analysis->describe(nothing, {});
    judge(fit_findings(kept.window, {}, *analysis), now);
    judge(counter_findings({}, *analysis), now);
  }

  void judge(const std::vector<Finding>& findings, Time now) {
    for (const Finding& finding : findings)
      board.judge(finding, setup().config.limits.clear_after, now);
  }

  void change_setup(const std::shared_ptr<const Setup>& next, Time now) {
    if (!same_classes(*next, setup())) kept.class_counts.clear();
    analysis = std::make_unique<PeriodAnalysis>(next);
    followed.reset();
    start_checks(now);
  }

  /// With the first events: goes on from the earlier process's sums if they are of this run.
  void resume(std::uint32_t run) {
    std::optional<RunState> earlier = std::exchange(resumable, std::nullopt);
    if (!earlier || earlier->run != run || run == 0) return;
    kept.incomplete = true;
    kept.counters += kept.inherited_counters = earlier->counters;
    kept.origin.predecessors = earlier->origin.predecessors;
    kept.origin.predecessors.push_back(earlier->origin.instance);
    if (kept.origin.predecessors.size() > most_predecessors)
      kept.origin.predecessors.erase(kept.origin.predecessors.begin());
    if (earlier->class_counts.size() == setup().binning.classes.bins)
      kept.class_counts = earlier->class_counts;
    try {
      Sums inherited = setup().empty_sums(earlier->sums.end);
      inherited += earlier->sums;
      add_to(segment, inherited);
      kept.inherited = analysis->describe(inherited, {});
    } catch (const InputError&) {
      // With another calibration the restart is like a reload: only the counters go on.
      kept.origin.segment = earlier->origin.segment + 1;
    }
  }

  void count(const Slice& slice) {
    if (resumable && slice.sums.counters.events_received() > 0) resume(slice.run);
    kept.incomplete = kept.incomplete || slice.incomplete;
    kept.counters += slice.sums.counters;
    kept.totals += slice.sums.counters;
    kept.class_counts.resize(slice.sums.class_counts.size());
    std::ranges::transform(kept.class_counts, slice.sums.class_counts, kept.class_counts.begin(),
                           std::plus{});
    add_to(window, slice.sums);
    add_to(segment, slice.sums);
    if (slice.spill) add_to(spill, slice.sums);
    if (slice.ends_spill && spill) {
      append(spills, most_spills, *spill, analysis->fit(*spill).refit, slice.run, slice.spill);
      spill.reset();
    }
  }

  void close_window(const Sums& sums, std::uint32_t run) {
    LiveFit fit = analysis->fit(sums);
    kept.window = analysis->describe(sums, fit);
    ++kept.origin.windows_closed;
    judge(counter_findings(sums.counters, *analysis), sums.end);

    if (fit.refit.state != Refit::State::too_few_events) {
      if (fit.refit.state != Refit::State::no_data) pooled.reset();
      conclude(sums, kept.window, fit, run);
      return;
    }
    add_to(pooled, sums);
    if (pooled && pooled->events() >= setup().config.least_events) {
      fit = analysis->fit(*pooled);
      conclude(*pooled, analysis->describe(*pooled, fit), fit, run);
      pooled.reset();
    } else if (trend.empty() || trend.back().refit.state == Refit::State::no_data) {
      judge(fit_findings(kept.window, fit, *analysis), sums.end);
    }
  }

  void conclude(const Sums& sums, const Period& period, const LiveFit& fit, std::uint32_t run) {
    append(trend, longest_trend, sums, fit.refit, run, std::nullopt);
    judge(fit_findings(period, fit, *analysis), sums.end);
    if (setup().config.follow_drift && fit.refit.state == Refit::State::ok) {
      followed = {static_cast<float>(fit.drift.n), static_cast<float>(fit.drift.e)};
    }
  }

  Snapshot snapshot(const Slice& slice) {
    const Time now = slice.sums.end;
    board.judge(silence_finding(slice, slice.sums.counters.events_late), 1, now);
    ++kept.origin.sequence;
    Snapshot s = kept;
    s.time = now;
    s.run = slice.run;
    s.run_ended = slice.end == Slice::End::run;
    s.discarded = slice.end == Slice::End::reset;
    s.setup = analysis->setup();
    s.baseline = analysis->baseline().refit;
    s.sources = slice.sources;
    const Sums& total = segment ? *segment : slice.sums;
    s.run_total = analysis->describe(total, analysis->fit(total));
    s.trend = {trend.begin(), trend.end()};
    s.spills = {spills.begin(), spills.end()};
    s.checks = board.checks();
    s.history = board.history();
    s.gains = slice.gains;
    return s;
  }

  void start_over(Slice::End end, Time now) {
    segment.reset();
    pooled.reset();
    kept.inherited.reset();
    ++kept.origin.segment;
    if (end == Slice::End::segment) return;
    kept.origin.segment = 0;
    ++kept.origin.run_serial;
    kept.origin.predecessors.clear();
    kept.counters = kept.inherited_counters = {};
    kept.class_counts.clear();
    kept.incomplete = false;
    kept.window = analysis->describe(setup().empty_sums(now), {});
    if (end == Slice::End::reset) {
      trend.clear();
      spills.clear();
      start_checks(now);
    }
  }
};

Analyser::Analyser(std::shared_ptr<const Setup> setup)
    : state_(std::make_unique<State>(std::move(setup))) {}
Analyser::Analyser(Analyser&&) noexcept = default;
Analyser& Analyser::operator=(Analyser&&) noexcept = default;
Analyser::~Analyser() = default;

std::optional<Snapshot> Analyser::add(const Slice& slice) {
  State& s = *state_;
  if (slice.setup != s.analysis->setup()) s.change_setup(slice.setup, slice.sums.start);
  s.count(slice);
  if (slice.end == Slice::End::nothing) return std::nullopt;
  if (slice.end >= Slice::End::window) {
    const std::optional<Sums> window = std::exchange(s.window, std::nullopt);
    // A run that ends just after a window did leaves no window of its own.
    if (window && (slice.end == Slice::End::window || window->counters.batches_received > 0)) {
      s.close_window(*window, slice.run);
    }
  }
  Snapshot snapshot = s.snapshot(slice);
  if (slice.end >= Slice::End::segment) s.start_over(slice.end, slice.sums.end);
  return snapshot;
}

std::optional<Gains> Analyser::gains_to_follow() const { return state_->followed; }

void Analyser::resume(RunState earlier) { state_->resumable = std::move(earlier); }

void Analyser::set_check(const std::string& check, Level level, const std::string& message,
                         Time now) {
  state_->board.set(check, level, message, now);
}

}  // namespace centmon
