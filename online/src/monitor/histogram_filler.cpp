#include "monitor/histogram_filler.hpp"

#include <algorithm>
#include <span>

#include "centmon/core/wide_vectors.hpp"

namespace centmon {
namespace {

std::uint32_t mask_of(const Trigger* trigger) {
  return trigger == nullptr ? 0 : 1U << static_cast<unsigned>(trigger->bit);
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
    : outcomes_(setup),
      has_energy_(setup.calibration().model.has_energy()),
      hits_(setup.binning.hits),
      energy_(setup.binning.energy),
      rows_(static_cast<std::int32_t>(setup.binning.energy.entries())),
      b_bins_(setup.binning.b.entries()),
      selection_(mask_of(setup.config.selection())) {
  if (!setup.calibration().corrections.empty())
    corrected_ = Corrected{setup.classifier.corrector()};
  for (const TriggerPairNames& names : setup.config.trigger_pairs) {
    const Trigger* probe = setup.config.trigger(names.probe);
    pairs_.push_back(
        {mask_of(probe), mask_of(setup.config.trigger(names.reference)), probe->prescale > 1});
  }
}

namespace {

CENTMON_WIDE_VECTORS void find_bins(HistogramFiller::Scale hits, HistogramFiller::Scale energy,
                                    std::int32_t rows, const float* n_hits, const float* e_sp,
                                    std::span<std::int32_t> bins) {
  for (std::size_t i = 0; i < bins.size(); ++i)
    bins[i] = hits.entry(n_hits[i]) * rows + energy.entry(e_sp[i]);
}

}  // namespace

const Outcome* HistogramFiller::look_up(const RawEvents& events, std::size_t first,
                                        std::size_t count, Gains gains) {
  if (!corrected_) {
    const float* const n_hits = events.n_hits + first;
    // Without an energy the hits stand in for it, on an axis of one entry.
    const float* const e_sp = has_energy_ ? events.e_sp + first : n_hits;
    find_bins(hits_, energy_, rows_, n_hits, e_sp, {bins_.data(), count});
    return outcomes_.find(n_hits, e_sp, count, gains);
  }
  Corrected& c = *corrected_;
  c.corrector.apply(events, first, count,
                    {c.n_hits.data(), c.e_sp.data(), c.status.data(), c.spread_n_hits.data(),
                     c.spread_e_sp.data(), c.serial});
  c.serial += count;
  find_bins(hits_, energy_, rows_, c.spread_n_hits.data(), c.spread_e_sp.data(),
            {bins_.data(), count});
  // A NaN has no cell, and would be classified anew each time.
  for (std::size_t i = 0; i < count; ++i) {
    c.n_hits[i] = c.status[i] == Status::ok ? c.n_hits[i] : 0;
    c.e_sp[i] = c.status[i] == Status::ok ? c.e_sp[i] : 0;
  }
  Outcome* const outcomes = outcomes_.find(c.n_hits.data(), c.e_sp.data(), count, gains);
  for (std::size_t i = 0; i < count; ++i) {
    const auto code = static_cast<std::uint8_t>(static_cast<int>(c.status[i]) + 1);
    outcomes[i].code = c.status[i] == Status::ok ? outcomes[i].code : code;
  }
  return outcomes;
}

std::size_t HistogramFiller::fill(const EventColumns& batch, const RawEvents& events, Gains gains,
                                  Sums& sums, LedgerEntry& entry) {
  const std::uint64_t unjudged_before = entry.rejected + entry.not_selected;
  const bool by_mask =
      selection_ != 0 && (batch.trigger_accepted != nullptr || batch.trigger_fired != nullptr);
  std::uint64_t* const hits_energy = sums.hits_energy.data();
  std::uint64_t* const b_per_class = sums.b_per_class.data();
  std::uint64_t* const centrality = sums.centrality.data();
  std::size_t selected = batch.size;
  for (std::size_t first = 0; first < batch.size; first += Outcomes::chunk) {
    const std::size_t count = std::min(Outcomes::chunk, batch.size - first);
    const Outcome* const outcomes = look_up(events, first, count, gains);
    for (std::size_t i = 0; i < count; ++i) {
      const Outcome outcome = outcomes[i];
      const bool classified = outcome.status() == Status::ok;
      if (by_mask || !classified) [[unlikely]] {
        if (!admit(batch, first + i, outcome, by_mask, sums, entry)) {
          --selected;
          continue;
        }
      }
      ++hits_energy[bins_[i]];
      if (!classified) [[unlikely]]
        continue;
      ++b_per_class[outcome.class_and_b];
      ++centrality[outcome.centrality_bin];
    }
  }
  entry.judged += batch.size - (entry.rejected + entry.not_selected - unjudged_before);
  return selected;
}

bool HistogramFiller::admit(const EventColumns& batch, std::size_t event, Outcome outcome,
                            bool by_mask, Sums& sums, LedgerEntry& entry) const {
  const Status status = outcome.status();
  const std::uint32_t* const masks =
      batch.trigger_accepted != nullptr ? batch.trigger_accepted : batch.trigger_fired;
  const bool selected = !by_mask || (masks[event] & selection_) != 0;
  if (status == Status::not_selected) {
    ++entry.not_selected;
    ++sums.counters.events_not_selected;
    sums.counters.events_removed += selected ? 1 : 0;
    return false;
  }
  if (!selected) ++entry.not_selected;
  if (selected && status != Status::ok) ++entry.rejected;
  if (status == Status::not_finite || status == Status::negative) {
    ++(status == Status::negative ? sums.counters.events_negative
                                  : sums.counters.events_not_finite);
    return false;
  }
  if (status == Status::outside_model) ++sums.counters.events_outside_model;
  if (!by_mask) return true;
  fill_pairs(batch, event, outcome, sums);
  if (selected) return true;
  if (status == Status::ok) ++sums.class_counts[outcome.class_and_b / b_bins_];
  return false;
}

void HistogramFiller::fill_pairs(const EventColumns& batch, std::size_t event, Outcome outcome,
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
    const auto hits = static_cast<std::size_t>(bins_[event % Outcomes::chunk] / rows_);
    ++counts.total_by_hits[hits];
    counts.passed_by_hits[hits] += passed;
    if (outcome.status() != Status::ok) continue;
    const std::size_t bin =
        outcome.centrality_bin * PairCounts::centrality_bins / sums.centrality.size();
    ++counts.total_by_centrality[bin];
    counts.passed_by_centrality[bin] += passed;
  }
}

void HistogramFiller::complete(Sums& sums) const {
  for (std::size_t bin = 0; bin < sums.b_per_class.size(); ++bin) {
    sums.class_counts[bin / b_bins_] += sums.b_per_class[bin];
  }
  for (const std::uint64_t count : sums.class_counts) sums.counters.events_classified += count;
}

}  // namespace centmon
