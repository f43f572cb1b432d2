#include "monitor/histogram_filler.hpp"

#include <algorithm>
#include <array>

namespace centmon {
namespace {

std::uint32_t mask_of(const Trigger* trigger) {
  return trigger == nullptr ? 0 : 1U << static_cast<unsigned>(trigger->bit);
}

bool has_valid_values(const Result& result) {
  return result.status == Status::ok || result.status == Status::outside_model;
}

void count_rejected(Status status, Counters& counters) {
  if (status == Status::not_finite) ++counters.events_not_finite;
  if (status == Status::negative) ++counters.events_negative;
  if (status == Status::outside_model) ++counters.events_outside_model;
}

}  // namespace

HistogramFiller::Scale::Scale(const Axis& axis)
    : low(static_cast<float>(axis.low)),
      width(static_cast<float>(axis.width)),
      last(static_cast<float>(axis.entries() - 1)) {}

std::int32_t HistogramFiller::Scale::entry(float value) const {
  // A division, as a product with the reciprocal can put a value on an edge one bin low. The
  // comparisons are written so that NaN becomes 0.
  const float position = (value - low) / width;
  const float above = position > 0 ? position : 0;
  return static_cast<std::int32_t>(above < last ? above : last);
}

HistogramFiller::HistogramFiller(const Setup& setup)
    : has_energy_(setup.calibration().model.has_energy()),
      hits_(setup.binning.hits),
      energy_(setup.binning.energy),
      rows_(static_cast<std::int32_t>(setup.binning.energy.entries())),
      b_bins_per_fm_(static_cast<float>(1 / setup.binning.b.width)),
      b_bins_(static_cast<std::int32_t>(setup.binning.b.entries())),
      centrality_bins_per_percent_(static_cast<float>(1 / setup.binning.centrality.width)),
      centrality_bins_(static_cast<std::int32_t>(setup.binning.centrality.entries())),
      selection_(mask_of(setup.config.selection())) {
  for (const TriggerPairNames& names : setup.config.trigger_pairs) {
    const Trigger* probe = setup.config.trigger(names.probe);
    pairs_.push_back(
        {mask_of(probe), mask_of(setup.config.trigger(names.reference)), probe->prescale > 1});
  }
}

std::size_t HistogramFiller::fill(const EventColumns& batch, std::size_t first, std::size_t count,
                                  const Result* results, Sums& sums) const {
  const float* n_hits = batch.n_hits + first;
  const float* e_sp = has_energy_ ? batch.e_sp + first : n_hits;
  std::array<std::int32_t, chunk> bins;  // NOLINT(*-member-init): the next loop sets what is read.
  for (std::size_t i = 0; i < count; ++i)
    bins[i] = hits_.entry(n_hits[i]) * rows_ + energy_.entry(e_sp[i]);

  const std::uint32_t* masks =
      batch.trigger_accepted != nullptr ? batch.trigger_accepted : batch.trigger_fired;
  const bool by_mask = masks != nullptr && selection_ != 0;
  std::uint64_t* const hits_energy = sums.hits_energy.data();
  std::uint64_t* const b_per_class = sums.b_per_class.data();
  std::uint64_t* const centrality = sums.centrality.data();
  std::size_t selected = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Result& result = results[i];
    const bool classified = result.status == Status::ok;
    if (!classified) [[unlikely]] {
      count_rejected(result.status, sums.counters);
      if (!has_valid_values(result)) continue;
    }
    if (by_mask) {
      fill_pairs(batch, first + i, result, sums);
      if ((masks[first + i] & selection_) == 0) {
        if (classified) ++sums.class_counts[static_cast<std::size_t>(result.centrality_class)];
        continue;
      }
    }
    ++selected;
    ++hits_energy[bins[i]];
    if (!classified) [[unlikely]]
      continue;
    // A calibration without b gives NaN, which this order of arguments turns into 0.
    const auto b_bin = static_cast<std::int32_t>(std::max(0.0F, result.b_mean * b_bins_per_fm_));
    const auto c_bin = static_cast<std::int32_t>(result.centrality * centrality_bins_per_percent_);
    ++b_per_class[result.centrality_class * b_bins_ + std::min(b_bin, b_bins_ - 1)];
    ++centrality[std::min(c_bin, centrality_bins_ - 1)];
  }
  return selected;
}

void HistogramFiller::fill_pairs(const EventColumns& batch, std::size_t event, const Result& result,
                                 Sums& sums) const {
  const bool has_fired = batch.trigger_fired != nullptr;
  const std::uint32_t fired = (has_fired ? batch.trigger_fired : batch.trigger_accepted)[event];
  const std::uint32_t accepted =
      batch.trigger_accepted != nullptr ? batch.trigger_accepted[event] : fired;
  for (std::size_t k = 0; k < pairs_.size(); ++k) {
    // A prescaled probe's accepted bit does not say whether it fired.
    if ((accepted & pairs_[k].reference) == 0 || (!has_fired && pairs_[k].probe_prescaled))
      continue;
    PairCounts& counts = sums.pairs[k];
    const std::uint64_t passed = (fired & pairs_[k].probe) != 0 ? 1 : 0;
    const auto hits = static_cast<std::size_t>(hits_.entry(batch.n_hits[event]));
    ++counts.total_by_hits[hits];
    counts.passed_by_hits[hits] += passed;
    if (result.status != Status::ok) continue;
    const std::size_t bin =
        std::min(static_cast<std::size_t>(result.centrality * PairCounts::centrality_bins / 100),
                 PairCounts::centrality_bins - 1);
    ++counts.total_by_centrality[bin];
    counts.passed_by_centrality[bin] += passed;
  }
}

void HistogramFiller::complete(Sums& sums) const {
  for (std::size_t bin = 0; bin < sums.b_per_class.size(); ++bin) {
    sums.class_counts[bin / static_cast<std::size_t>(b_bins_)] += sums.b_per_class[bin];
  }
  for (const std::uint64_t count : sums.class_counts) sums.counters.events_classified += count;
}

}  // namespace centmon
