#include "centmon/online/analyser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <random>
#include <utility>

#include "analysis/check_board.hpp"
#include "analysis/check_terms.hpp"
#include "analysis/coverage.hpp"
#include "analysis/run_record.hpp"
#include "analysis/run_review.hpp"
#include "config/limit_names.hpp"
#include "monitor/adding.hpp"
#include "monitor/ledger.hpp"
#include "monitor/run_arbiter.hpp"

namespace centmon {
namespace {

constexpr std::size_t longest_trend = 360;
constexpr std::size_t most_spills = 100;
/// A gap is a pause once it has lasted this long, or a window.
constexpr double shortest_pause = 2;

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
  Coverage coverage;
  /// The members that last from one snapshot to the next, whatever the run.
  Snapshot kept{.origin = {.instance = random_instance()}};
  Trend trend{longest_trend};
  Trend spills{most_spills};

  RunRecord record;
  /// The runs that ended last, in case what followed them turns out to be a stray.
  std::deque<RunRecord> ended;
  std::uint32_t last_serial = 0;
  bool run_was_judged = false;
  bool lacks_reference = false;
  std::optional<RunState> resumable;

  std::optional<Sums> window;
  Counters since_snapshot;
  /// Closed windows that were too small to fit, waiting for more.
  std::optional<Sums> pooled;
  bool pool_has_earlier_run = false;
  std::optional<Sums> spill;
  std::optional<Sums> last_spill;
  /// Those of `kept.last_judged`.
  std::optional<Sums> judged_sums;
  std::optional<Gains> followed;
  bool followed_is_of_ended_run = false;

  explicit State(std::shared_ptr<const Setup> setup)
      : analysis(std::make_unique<PeriodAnalysis>(std::move(setup))) {
    start_checks(0);
  }

  [[nodiscard]] const Setup& setup() const { return *analysis->setup(); }

  void judge(const Finding& finding, Time now) {
    board.judge(finding, setup().config.limits.clear_after, now);
  }

  /// For a finding that rests on the present run's events alone.
  void review(const Finding& finding, Time now) {
    add_alarm(record.review, finding.as_check(now, record.run));
  }

  /// Shows an empty window, and the checks against the calibration as having no data yet.
  void start_checks(Time now) {
    for (const auto& [check, limit] : limit_names) {
      if (rests_on_calibration(check)) board.forget(check, now);
    }
    const Sums nothing = setup().empty_sums(now);
    kept.window = analysis->describe(nothing, {});
    kept.last_judged.reset();
    judged_sums = pooled = last_spill = std::nullopt;
    coverage.begin_run();
    for (const Finding& finding : fit_findings(kept.window, {}, *analysis)) judge(finding, now);
    judge(rejection_finding(nothing, *analysis, false), now);
    for (const Finding& finding : count_findings({}, setup())) judge(finding, now);
    board.forget("columns", now);
  }

  /// What was seen stays true. Only a check whose terms have changed looks at it again.
  void change_setup(const std::shared_ptr<const Setup>& next, Time now) {
    const std::shared_ptr<const Setup> before = analysis->setup();
    analysis = std::make_unique<PeriodAnalysis>(next);
    followed.reset();
    const std::vector<std::string_view> changed =
        checks_with_other_terms(before->config, next->config);
    for (const std::string_view check : changed) board.forget(check, now);
    if (!same_sums(*before, *next)) {
      for (RunRecord& run : ended) run.begin_segment();
      if (!same_classes(*next, *before)) {
        record.class_counts.clear();
        for (RunRecord& run : ended) run.class_counts.clear();
      }
      start_checks(now);
      return;
    }
    const Sums sums = judged_sums.value_or(next->empty_sums(now));
    const LiveFit fit = analysis->fit(sums);
    std::vector<Finding> findings = fit_findings(analysis->describe(sums, fit), fit, *analysis);
    findings.push_back(rejection_finding(sums, *analysis, blames_detector(findings)));
    std::ranges::copy(count_findings(kept.window.counters, setup()), std::back_inserter(findings));
    for (const Finding& finding : findings) {
      if (std::ranges::count(changed, finding.check) > 0) judge(finding, now);
    }
  }

  /// Goes on from the earlier process's state if that is of this run. Strays may come first.
  void resume(std::uint32_t run) {
    if (run == 0 || !resumable || resumable->run != run) return;
    const RunState earlier = std::move(*resumable);
    resumable.reset();
    const bool alike = record.inherit(earlier, *analysis);
    board.restore(earlier, alike ? rests_on_calibration : [](std::string_view) { return false; });
    coverage.await(earlier.counters.ledger);
    trend.prepend(earlier.trend);
    spills.prepend(earlier.spills);
    if (alike && setup().config.follow_drift) followed = earlier.gains;
  }

  void count(const Slice& slice) {
    if (std::exchange(followed_is_of_ended_run, false)) followed.reset();
    if (resumable && slice.sums.counters.events_received() > 0) resume(slice.run);
    board.set_run(slice.run);
    record.add(slice);
    coverage.add(slice);
    kept.totals += slice.sums.counters;
    since_snapshot += slice.sums.counters;
    add_to(window, slice.sums);
    if (slice.resumes_spill && last_spill) {
      add_to(spill, *last_spill);
      last_spill.reset();
      spills.points().pop_back();
    }
    if (slice.spill) add_to(spill, slice.sums);
    if (slice.ends_spill && spill) {
      spills.append(*spill, analysis->fit(*spill).refit, slice.run, slice.spill);
      last_spill = std::exchange(spill, std::nullopt);
    }
  }

  void close_window(const Sums& sums, const Slice& slice) {
    LiveFit fit = analysis->fit(sums);
    kept.window = analysis->describe(sums, fit);
    kept.window.run = slice.run;
    ++kept.origin.windows_closed;
    for (const Finding& finding : count_findings(sums.counters, setup())) {
      judge(finding, sums.end);
      review(finding, sums.end);
    }
    if (!pooled || fit.refit.state >= Refit::State::failed) pool_has_earlier_run = false;

    bool cause_is_known = false;
    if (fit.refit.state != Refit::State::too_few_events) {
      if (fit.refit.state != Refit::State::no_data) pooled.reset();
      cause_is_known = conclude(sums, kept.window, fit, slice);
    } else if (add_to(pooled, sums); pooled && pooled->events() >= setup().config.least_events) {
      fit = analysis->fit(*pooled);
      cause_is_known = conclude(*pooled, analysis->describe(*pooled, fit), fit, slice);
      pooled.reset();
    } else if (trend.points().empty() ||
               trend.points().back().refit.state == Refit::State::no_data) {
      judge_fit(kept.window, fit, slice);
    }
    const Finding rejected = rejection_finding(sums, *analysis, cause_is_known);
    judge(rejected, sums.end);
    review(rejected, sums.end);
  }

  /// True if a detector is at fault.
  bool judge_fit(const Period& period, const LiveFit& fit, const Slice& slice) {
    const std::vector<Finding> findings = fit_findings(period, fit, *analysis);
    for (const Finding& finding : findings) {
      if (finding.check != "cross_check" || !coverage.missing_reference(slice))
        judge(finding, period.end);
      if (!pool_has_earlier_run) review(finding, period.end);
    }
    return blames_detector(findings);
  }

  bool conclude(const Sums& sums, const Period& period, const LiveFit& fit, const Slice& slice) {
    trend.append(sums, fit.refit, slice.run, std::nullopt);
    if (fit.refit.state != Refit::State::no_data) {
      kept.last_judged = period;
      kept.last_judged->run = slice.run;
      judged_sums = sums;
      coverage.note_judged(sums);
      run_was_judged = true;
    }
    if (setup().config.follow_drift && fit.refit.state == Refit::State::ok) followed = fit.drift;
    return judge_fit(period, fit, slice);
  }

  /// The checks that look at the stream as it is now, whether or not a window has closed.
  void judge_stream(const Slice& slice) {
    const Time now = slice.sums.end;
    const Counters counters = std::exchange(since_snapshot, {});
    const Finding silence = silence_finding(slice);
    board.judge(silence, 1, now);
    if (silence.alarms() && record.counters.events_received() > 0) {
      const Time since = record.silence ? record.silence->since : now;
      record.silence = silence.as_check(since, record.run);
    }
    const Finding judged = coverage.finding(slice);
    board.show(judged, now);
    if (coverage.falls_short()) review(judged, now);
    const std::vector<SourceFault> absent = coverage.missing_senders(slice);
    const Finding sources = source_finding(slice, absent);
    board.show(sources, now);
    if (!absent.empty() || shows_source_fault(slice, counters)) review(sources, now);
    const std::optional<Finding> missing = coverage.missing_reference(slice);
    if (std::exchange(lacks_reference, missing.has_value()) || missing)
      board.show(missing.value_or(Finding{"cross_check", NAN, {}, "No reference is missing."}),
                 now);
    if (missing) review(*missing, now);
    if (setup().calibration().corrections.empty()) return;
    const Finding columns = column_finding(counters);
    judge(columns, now);
    review(columns, now);
  }

  Snapshot snapshot(const Slice& slice) {
    const Time now = slice.sums.end;
    board.expire_mutes(now);
    judge_stream(slice);
    ++kept.origin.sequence;
    Snapshot s = kept;
    record.describe(s);
    s.time = now;
    s.run_ended = slice.end == Slice::End::run && !slice.resumes_run;
    s.discarded = slice.end == Slice::End::reset || slice.resumes_run;
    s.setup = analysis->setup();
    s.baseline = analysis->baseline().refit;
    s.sources = slice.sources;
    const Sums& total = record.sums ? *record.sums : slice.sums;
    const LiveFit total_fit = analysis->fit(total);
    s.run_total = analysis->describe(total, total_fit);
    s.run_total.run = slice.run;
    review_total(total_fit, *analysis, s);
    if (slice.end >= Slice::End::segment) record.review = s.review;
    s.trend = {trend.points().begin(), trend.points().end()};
    s.spills = {spills.points().begin(), spills.points().end()};
    s.checks = board.checks();
    s.history = board.history();
    s.mutes = board.mutes();
    s.gains = slice.gains;
    s.events_pending = slice.events_pending;
    s.usual_pause = slice.usual_pause;
    s.last_selected = slice.last_selected;
    s.paused =
        slice.last_selected && slice.events_pending == 0 &&
        now - *slice.last_selected >= std::min(shortest_pause, setup().config.window_seconds) &&
        std::max(s.level("no_data"), s.level("judged")) < Level::warning;
    if (s.window.refit.state >= Refit::State::failed) s.last_judged.reset();
    return s;
  }

  void end_run(const Slice& slice) {
    const Time now = slice.sums.end;
    RunRecord last = std::exchange(record, {.serial = ++last_serial});
    // What is left of a run that was judged says nothing of the next. Runs too small for that wait.
    if (std::exchange(run_was_judged, false)) {
      coverage.await({});
      pooled.reset();
      resumable.reset();
    }
    pool_has_earlier_run = pooled.has_value();
    last_spill.reset();
    followed_is_of_ended_run = true;
    coverage.begin_run();
    kept.window = analysis->describe(setup().empty_sums(now), {});
    if (slice.end == Slice::End::reset) {
      trend.points().clear();
      spills.points().clear();
      coverage = {};
      board.forget("data_loss", now);
      start_checks(now);
      if (slice.kept) {
        std::tie(record.counters, record.sums) = *slice.kept;
        record.class_counts = slice.kept->second.class_counts;
      }
    } else if (slice.resumes_run) {
      const auto earlier = std::ranges::find(ended, *slice.resumes_run, &RunRecord::run);
      if (earlier != ended.end()) {
        record = std::move(*earlier);
        ended.erase(earlier);
      }
      record.counters += as_late(last.counters);
      pooled.reset();
    } else if (last.counters.events_received() > 0) {
      std::erase_if(ended, [&](const RunRecord& run) { return run.run == last.run; });
      ended.push_back(std::move(last));
      if (ended.size() > resumable_runs) ended.pop_front();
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
      s.close_window(*window, slice);
    }
  }
  Snapshot snapshot = s.snapshot(slice);
  if (slice.end == Slice::End::segment) s.record.begin_segment();
  if (slice.end >= Slice::End::run) s.end_run(slice);
  return snapshot;
}

std::optional<Gains> Analyser::gains_to_follow() const { return state_->followed; }

void Analyser::resume(RunState earlier) { state_->resumable = std::move(earlier); }

void Analyser::set_check(const std::string& check, Level level, const std::string& message,
                         Time now) {
  state_->board.set(check, level, message, now);
}

void Analyser::mute(Mute mute, Time now) { state_->board.mute(std::move(mute), now); }

void Analyser::unmute(const std::string& check, Time now) { state_->board.unmute(check, now); }

}  // namespace centmon
