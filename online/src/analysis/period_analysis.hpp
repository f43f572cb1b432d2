#pragma once

#include <memory>

#include "analysis/live_fit.hpp"

namespace centmon {

/// Derives all that a snapshot says of a period from its sums. It has no state of its own.
class PeriodAnalysis {
 public:
  explicit PeriodAnalysis(std::shared_ptr<const Setup> setup);
  PeriodAnalysis(const PeriodAnalysis&) = delete;
  PeriodAnalysis& operator=(const PeriodAnalysis&) = delete;
  ~PeriodAnalysis() = default;

  [[nodiscard]] LiveFit fit(const Sums& sums) const { return fitter_.fit(histogram_of(sums)); }
  [[nodiscard]] Period describe(const Sums& sums, const LiveFit& fit) const;

  [[nodiscard]] const std::shared_ptr<const Setup>& setup() const { return setup_; }
  [[nodiscard]] const LiveFit& baseline() const { return fitter_.baseline(); }
  [[nodiscard]] bool has_climbed(const LiveFit& fit) const { return fitter_.has_climbed(fit); }
  /// Each class's events, had the calibration's data come from as many collisions as `fit`'s, and
  /// with as much pile-up.
  [[nodiscard]] std::vector<double> usual_class_counts(const LiveFit& fit) const;
  /// The fraction of those data that the classifier rejects, as pile-up for instance.
  [[nodiscard]] double baseline_rejected_share() const { return rejected_share_; }

 private:
  [[nodiscard]] Histogram histogram_of(const Sums& sums) const;

  std::shared_ptr<const Setup> setup_;
  ModelMap map_;
  LiveFitter fitter_;
  /// Each class's share of the inelastic total, and of the pile-up.
  std::vector<double> class_shares_;
  std::vector<double> pileup_shares_;
  double rejected_share_;
};

/// The histograms of a period, with what the calibration expects in them.
std::vector<MonitorHistogram> histograms_of(const Sums& sums, const Binning& binning,
                                            const ModelMap& map);

/// The efficiency as data over model, against the observables and c_b.
std::vector<TurnOn> turn_ons_of(const Histogram& data, const LiveFit& fit, const Binning& binning,
                                const ModelMap& map);

/// Data over model, with the error of the count.
Estimate efficiency_of(double recorded, double inelastic);

/// The efficiency from the trigger masks.
TriggerPair trigger_pair_of(const PairCounts& counts, const Setup& setup, const Refit& refit);

/// (fitted - other) over their joint error; absent if they have none. Every fit of ε shares the
/// calibration's uncertainty, so that is included.
std::optional<double> pull_between(Estimate fitted, Estimate other, const Calibration& calibration);

/// The efficiency over all events, with the side of its interval that faces `fitted`.
Estimate mask_efficiency(const TriggerPair& pair, double fitted);

}  // namespace centmon
