#include "period/corrected_events.hpp"

#include <algorithm>

#include "sample/mask_columns.hpp"
#include "simulate/random.hpp"

namespace centmon {

CorrectedEvents::CorrectedEvents(const RunPeriod& period, const Corrections& gains)
    : period_(&period),
      corrector_({.curves = gains.curves,
                  .runs = gains.runs,
                  .step_n = gains.step_n,
                  .step_e = gains.step_e},
                 period.has_energy) {}

void CorrectedEvents::visit(std::uint32_t run, const RunPeriod::Sample& sample,
                            const Visitor& visitor) const {
  constexpr std::size_t chunk = 256;
  using Floats = std::array<float, chunk>;
  std::array<Floats, 6> values{};
  auto& [raw_n, raw_e, n_hits, e_sp, spread_n, spread_e] = values;
  std::array<Floats, PeriodOptions::most_curves> columns{};
  std::array<Status, chunk> status{};
  std::vector<NamedColumn> named;
  named.reserve(period_->options.correct.size());
  for (const std::string& name : period_->options.correct)
    named.push_back({name, columns[named.size()].data()});
  for (std::size_t first = 0; first < sample.events.size(); first += chunk) {
    const std::size_t count = std::min(chunk, sample.events.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      const RunPeriod::Event& event = sample.events[first + i];
      raw_n[i] = event.n_hits;
      raw_e[i] = event.e_sp;
      for (std::size_t k = 0; k < named.size(); ++k) columns[k][i] = event.columns[k];
    }
    corrector_.apply({count, raw_n.data(), raw_e.data(), run, named.data(), named.size()}, 0, count,
                     {n_hits.data(), e_sp.data(), status.data(), spread_n.data(), spread_e.data(),
                      scramble(run) + first});
    for (std::size_t i = 0; i < count; ++i) {
      const RunPeriod::Event& event = sample.events[first + i];
      visitor(event, {spread_n[i], period_->has_energy ? spread_e[i] : 0,
                      event.weight * static_cast<double>(sample.stride)});
    }
  }
}

RecordedData CorrectedEvents::data() const {
  std::vector<RecordedEvent> some;
  for (const auto& [number, sample] : even_selection(*period_, 500'000)) {
    visit(number, sample, [&](const auto&, const RecordedEvent& event) { some.push_back(event); });
  }
  RecordedData data = RecordedData::suited_to(some, period_->has_energy);
  double squares = 0;
  for (const auto& [number, run] : period_->runs) {
    visit(number, run.data, [&](const auto&, const RecordedEvent& event) {
      data.histogram.fill(event.n_hits, event.e_sp, event.weight);
      squares += event.weight * event.weight;
    });
    visit(number, run.reference, [&](const RunPeriod::Event& own, const RecordedEvent& event) {
      data.masks.push_back(
          {event.n_hits, event.weight, own.passed ? event.weight : 0, event.weight * event.weight});
    });
    data.masks = joined(data.masks);
  }
  data.variance_per_count = squares / data.histogram.total();
  for (const auto& [to, from] :
       {std::pair(&data.hits, &period_->hits), std::pair(&data.energy, &period_->energy)}) {
    to->unit = from->unit;
    if (!from->title.empty()) to->title = from->title;
  }
  data.source = period_->source;
  data.warnings = period_->warnings;
  return data;
}

std::vector<std::pair<std::uint32_t, RunPeriod::Sample>> even_selection(const RunPeriod& period,
                                                                        std::size_t most) {
  const std::size_t stride = 1 + period.kept / most;
  std::vector<std::pair<std::uint32_t, RunPeriod::Sample>> samples;
  for (const auto& [number, run] : period.runs) {
    RunPeriod::Sample& sample =
        samples.emplace_back(number, RunPeriod::Sample{.stride = stride * run.data.stride}).second;
    for (std::size_t i = 0; i < run.data.events.size(); i += stride)
      sample.events.push_back(run.data.events[i]);
  }
  return samples;
}

}  // namespace centmon
