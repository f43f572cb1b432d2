#include "monitor/gain_trial.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace centmon {
namespace {

/// Either wrong verdict has a chance of about exp(-decisive), which is 6 in a million.
constexpr double decisive = 12;
/// Gains that so many events cannot tell from 1 do no harm until the window's fit.
constexpr std::size_t most_events = 20'000;
/// Spread evenly over the bins, so that no one wild event decides.
constexpr double wild_share = 0.01;

std::vector<double> edges_of(const Axis& axis, double gain) {
  if (axis.bins == 0) return {};
  std::vector<double> edges = regular_edges(axis.low / gain, axis.width / gain, axis.bins + 1);
  edges.back() = 1e30;
  return edges;
}

std::vector<double> log_probabilities(const Histogram& data, const Axis& hits, const Axis& energy,
                                      Gains gains) {
  std::vector<double> probabilities =
      data.rebinned({edges_of(hits, gains.n), edges_of(energy, gains.e)}).counts;
  const double sum = std::max(std::reduce(probabilities.begin(), probabilities.end()), 1e-30);
  const double floor = wild_share / static_cast<double>(probabilities.size());
  for (double& probability : probabilities) probability = std::log(probability / sum + floor);
  return probabilities;
}

}  // namespace

GainTrial::GainTrial(const Setup& setup, Gains gains, bool on_trial) : gains_(gains) {
  if (!on_trial || !setup.config.follow_drift || (gains.n == 1 && gains.e == 1)) return;
  const Histogram& data = setup.calibration().data;
  const double low = setup.calibration().fit.anchor * std::max(gains.n, 1.0F);
  if (!(low < data.grid.n_edges.back())) return;
  constexpr std::size_t bins = 16;
  Table table{.corrector = setup.classifier.corrector(),
              .hits = {.low = low,
                       .width = (data.grid.n_edges.back() - low) / bins,
                       .bins = bins,
                       .overflow = true},
              .energy = {.overflow = true}};
  if (!data.grid.e_edges.empty()) {
    table.energy.width = data.grid.e_edges.back() / bins;
    table.energy.bins = bins;
  }
  if (const Trigger* trigger = setup.config.selection())
    table.selection = 1U << static_cast<unsigned>(trigger->bit);
  table.log_ratio = log_probabilities(data, table.hits, table.energy, {});
  std::ranges::transform(table.log_ratio, log_probabilities(data, table.hits, table.energy, gains),
                         table.log_ratio.begin(), std::minus{});
  table_ = std::make_shared<const Table>(std::move(table));
}

void GainTrial::weigh(const EventColumns& batch, const RawEvents& events) {
  const Table& table = *table_;
  const std::uint32_t* const masks =
      batch.trigger_accepted != nullptr ? batch.trigger_accepted : batch.trigger_fired;
  for (std::size_t i = 0; i < batch.size && std::abs(log_ratio_) < decisive; ++i) {
    if (table.selection != 0 && masks != nullptr && (masks[i] & table.selection) == 0) continue;
    ++events_;
    float n_hits = 0;
    float e_sp = 0;
    Status status{};
    table.corrector.apply(events, i, 1, {&n_hits, &e_sp, &status});
    const double energy = table.energy.bins > 0 ? e_sp : 0;
    if (!(n_hits >= table.hits.low && energy >= 0)) continue;
    log_ratio_ += table.log_ratio[table.hits.entry_of(n_hits) * table.energy.entries() +
                                  table.energy.entry_of(energy)];
  }
  if (log_ratio_ >= decisive) gains_ = {};
  if (std::abs(log_ratio_) >= decisive || events_ > most_events) table_.reset();
}

}  // namespace centmon
