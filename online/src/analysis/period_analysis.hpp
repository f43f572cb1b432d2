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
  /// Each class's recorded events in the calibration's own data, over its inelastic total.
  [[nodiscard]] const std::vector<double>& baseline_class_shares() const { return class_shares_; }
  /// The share of those data that the classifier rejects, as pile-up for instance.
  [[nodiscard]] double baseline_rejected_share() const { return rejected_share_; }

 private:
  [[nodiscard]] Histogram histogram_of(const Sums& sums) const;

  std::shared_ptr<const Setup> setup_;
  ModelMap map_;
  LiveFitter fitter_;
  std::vector<double> class_shares_;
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

/// (a - b) over their joint error; absent if they have none.
std::optional<double> pull_between(Estimate a, Estimate b);

}  // namespace centmon
