#include "centmon/online/slice.hpp"

#include <algorithm>
#include <utility>

namespace centmon {

std::shared_ptr<const Setup> Setup::make(Classifier classifier, MonitorConfig config) {
  config.check();
  Binning binning = Binning::of(classifier.calibration());
  return std::make_shared<const Setup>(
      Setup{std::move(classifier), std::move(config), std::move(binning)});
}

Sums Setup::empty_sums(Time now) const {
  Sums sums{.calibration_id = calibration().id,
            .start = now,
            .end = now,
            .class_counts = Counts(binning.classes.entries()),
            .hits_energy = Counts(binning.hits.entries() * binning.energy.entries()),
            .b_per_class = Counts(binning.classes.entries() * binning.b.entries()),
            .centrality = Counts(binning.centrality.entries())};
  const Counts by_hits(binning.hits.entries());
  const Counts by_centrality(PairCounts::centrality_bins);
  for (const TriggerPairNames& pair : config.trigger_pairs) {
    sums.pairs.push_back(
        {pair.probe, pair.reference, by_hits, by_hits, by_centrality, by_centrality});
  }
  return sums;
}

bool Slice::absorb(const Slice& next) {
  if (end > End::window || ends_spill || run != next.run) return false;
  sums += next.sums;
  end = std::max(end, next.end);
  spill = next.spill;
  ends_spill = next.ends_spill;
  incomplete = incomplete || next.incomplete;
  gains = next.gains;
  sources = next.sources;
  last_event = next.last_event;
  usual_pause = next.usual_pause;
  return true;
}

}  // namespace centmon
