#include <algorithm>
#include <cmath>

#include "period/corrected_events.hpp"
#include "period/curve_basis.hpp"
#include "period/gain_fit.hpp"
#include "period/run_gains.hpp"

namespace centmon {
namespace {

using Event = RunPeriod::Event;

constexpr std::size_t least_events = 100;

/// Sorts `events` by `member`.
double quantile(std::vector<Event>& events, float Event::* member, double probability) {
  std::ranges::sort(events, {}, member);
  double missing = 0;
  for (const Event& event : events) missing += probability * event.weight;
  return *std::ranges::find_if(events.begin(), events.end() - 1, [&](const Event& event) {
    return (missing -= event.weight) <= 0;
  }).*member;
}

/// The hits that a twentieth of the events exceed, and the median energy of the half with the most
/// hits. The trigger hardly changes those.
RunConstants size_of(std::uint32_t number, std::vector<Event> events, bool has_energy) {
  RunConstants run{.run = number, .borrowed = true};
  if (events.size() < least_events) return run;
  run.gain_n.value = quantile(events, &Event::n_hits, 0.95);
  events.erase(events.begin(), events.begin() + std::ssize(events) / 2);
  if (has_energy) run.gain_e.value = quantile(events, &Event::e_sp, 0.5);
  run.borrowed = !(run.gain_n.value > 0 && run.gain_e.value > 0);
  return run;
}

double step_of(const RunPeriod& period, float Event::* member, const Observable& known) {
  if (known.step > 0) return known.step;
  std::vector<double> values;
  for (const auto& [number, sample] : even_selection(period, 100'000)) {
    for (const Event& event : sample.events) values.push_back(event.*member);
  }
  return ValueLattice::of(std::move(values)).step;
}

}  // namespace

Corrections rough_gains(const RunPeriod& period) {
  Corrections gains = period.options.corrections();
  for (std::size_t k = 0; k < gains.curves.size(); ++k)
    gains.curves[k] = CurveBasis(period, k).flat_curve();
  if (period.options.per_run) {
    for (const auto& [number, sample] :
         even_selection(period, std::max<std::size_t>(500'000, 2000 * period.runs.size()))) {
      gains.runs.push_back(size_of(number, sample.events, period.has_energy));
      gains.runs.back().events = period.runs.at(number).data.weight;
    }
    settle_runs(gains.runs);
  }
  if (gains.has_gains()) {
    gains.step_n = step_of(period, &Event::n_hits, period.hits);
    gains.step_e = period.has_energy ? step_of(period, &Event::e_sp, period.energy) : 0;
  }
  return gains;
}

}  // namespace centmon
