#include <fmt/core.h>

#include <algorithm>

#include "analysis/run_review.hpp"
#include "archive/layout.hpp"
#include "archive/summaries.hpp"
#include "centmon/online/runs.hpp"
#include "wire/snapshot_message.hpp"

namespace centmon {
namespace {

void take_fit(const v1::Snapshot& snapshot, RunOverview& run) {
  const v1::Refit& fit = snapshot.run_total().refit();
  if (fit.state() != v1::Refit::STATE_OK) return;
  const auto scaled = [](const v1::Estimate& e, double factor) {
    return Estimate{factor * e.value(), factor * e.error()};
  };
  const bool divided = snapshot.has_run_gains();
  const v1::RunGains& gains = snapshot.run_gains();
  if (fit.has_epsilon()) run.epsilon = scaled(fit.epsilon(), 1);
  if (fit.has_alpha_n())
    run.gain_n = scaled(fit.alpha_n(), (divided ? gains.gain_n() : 1) / snapshot.setup().alpha_n());
  if (fit.has_alpha_e())
    run.gain_e = scaled(fit.alpha_e(), (divided ? gains.gain_e() : 1) / snapshot.setup().alpha_e());
  if (divided && gains.run() != run.run)
    run.note = fmt::format("It was classified with the gains of run {}.", gains.run());
}

RunOverview overview_of(std::uint32_t number, const RunSummaries& found) {
  const std::vector<Summary>& summaries = found.of_last_run;
  const RunState& last = summaries.back().state;
  RunOverview run{.run = number,
                  .start = last.time,
                  .end = last.time,
                  .events = last.counters.events_received()};
  RunReview review;
  bool interrupted = false;
  for (const Summary& summary : summaries) {
    const RunState& state = summary.state;
    run.start = std::min(run.start, state.sums.start);
    // A daemon that came later and did not resume has missed a part as well.
    interrupted = interrupted || state.incomplete || state.origin.instance != last.origin.instance;
    review.judged = review.judged || state.review.judged;
    for (const Check& alarm : state.review.alarms) add_alarm(review, alarm);
  }
  const auto largest = std::ranges::max_element(
      summaries, {}, [](const Summary& s) { return s.state.sums.events(); });
  take_fit(parse_snapshot(load_snapshot(largest->path)), run);

  using enum RunOverview::Verdict;
  run.verdict = last.run_ended ? good : open;
  if (interrupted) run.verdict = incomplete;
  if (!review.judged) run.verdict = not_judged;
  for (const Check& alarm : review.alarms)
    run.verdict = std::max(run.verdict, alarm.level == Level::bad ? bad : warning);
  run.alarms = std::move(review.alarms);
  std::ranges::stable_sort(run.alarms, {}, &Check::since);
  if (!found.of_earlier_runs.empty()) {
    run.note += run.note.empty() ? "" : " ";
    run.note += "Earlier runs had this number too; this is the last.";
    // Whoever selects events by the number gets those of the others too.
    run.verdict = std::max(run.verdict, not_judged);
  }
  return run;
}

}  // namespace

std::vector<std::uint32_t> archived_runs(const std::string& archive) {
  std::vector<std::uint32_t> runs;
  each_entry(archive, [&](const std::filesystem::path& path) {
    if (const auto run = run_in(path.filename(), "run-", "")) runs.push_back(*run);
  });
  std::ranges::sort(runs);
  return runs;
}

RunOverview run_overview(const std::string& archive, std::uint32_t run) try {
  return overview_of(run, read_summaries({run_folder(archive, run)}, run));
} catch (const std::exception& error) {
  return {.run = run, .note = error.what()};
}

}  // namespace centmon
