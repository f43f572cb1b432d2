#include "centmon/online/slice.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "monitor/adding.hpp"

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
  if (const Trigger* selection = config.selection()) sums.selected_trigger = selection->name;
  return sums;
}

bool same_sums(const Setup& a, const Setup& b) {
  const auto selection = [](const Setup& setup) {
    const Trigger* trigger = setup.config.selection();
    return trigger != nullptr ? trigger->name : "";
  };
  const auto names = [](const TriggerPairNames& pair) {
    return std::tie(pair.probe, pair.reference);
  };
  return a.calibration().id == b.calibration().id && selection(a) == selection(b) &&
         a.calibration().data.grid.n_edges == b.calibration().data.grid.n_edges &&
         a.calibration().data.grid.e_edges == b.calibration().data.grid.e_edges &&
         a.binning.classes.bins == b.binning.classes.bins && a.binning.b.bins == b.binning.b.bins &&
         std::ranges::equal(a.config.trigger_pairs, b.config.trigger_pairs, {}, names, names);
}

bool Slice::absorb(const Slice& next) {
  if (end > End::window || ends_spill || run != next.run) return false;
  if (sums.selected_trigger != next.sums.selected_trigger) return false;
  sums += next.sums;
  end = std::max(end, next.end);
  spill = next.spill;
  ends_spill = next.ends_spill;
  incomplete = incomplete || next.incomplete;
  gains = next.gains;
  sources = next.sources;
  last_event = next.last_event;
  usual_pause = next.usual_pause;
  last_selected = next.last_selected;
  events_pending = next.events_pending;
  source_faults = next.source_faults;
  kept = next.kept;
  resumes_run = next.resumes_run;
  resumes_spill = resumes_spill || next.resumes_spill;
  return true;
}

}  // namespace centmon
