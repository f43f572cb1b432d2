#include "analysis/period_analysis.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace centmon {
namespace {

double rejected_share(const Classifier& classifier) {
  const Histogram& data = classifier.calibration().data;
  const std::size_t rows = data.grid.rows();
  double rejected = data.outside;
  for (std::size_t bin = 0; bin < data.counts.size(); ++bin) {
    const Event centre{std::max(0.0, data.grid.column(bin / rows).centre()),
                       std::max(0.0, data.grid.row(bin % rows).centre())};
    if (data.counts[bin] > 0 && classifier.classify(centre).status != Status::ok)
      rejected += data.counts[bin];
  }
  return rejected / data.total();
}

}  // namespace

PeriodAnalysis::PeriodAnalysis(std::shared_ptr<const Setup> setup)
    : setup_(std::move(setup)),
      map_(*setup_),
      fitter_(*setup_, map_),
      rejected_share_(rejected_share(setup_->classifier.after_corrections())) {
  const Histogram& data = setup_->calibration().data;
  class_shares_ = map_.by_class(baseline().refit.epsilon ? baseline().singles : data);
  pileup_shares_ = map_.by_class({.grid = data.grid, .counts = map_.pileup(data.grid, {})});
  for (double& share : class_shares_) share /= std::max(baseline().total, 1.0);
}

std::vector<double> PeriodAnalysis::usual_class_counts(const LiveFit& fit) const {
  std::vector<double> counts(class_shares_.size());
  for (std::size_t k = 0; k < counts.size(); ++k)
    counts[k] = class_shares_[k] * fit.total + pileup_shares_[k] * fit.pairs;
  return counts;
}

Histogram PeriodAnalysis::histogram_of(const Sums& sums) const {
  Histogram histogram = Histogram::empty(setup_->calibration().data.grid);
  const std::size_t rows = histogram.grid.rows();
  const std::size_t stride = setup_->binning.energy.entries();
  for (std::size_t i = 0; i < setup_->binning.hits.entries(); ++i) {
    for (std::size_t j = 0; j < stride; ++j) {
      const bool inside = i < histogram.grid.columns() && j < rows;
      (inside ? histogram.counts[i * rows + j] : histogram.outside) +=
          static_cast<double>(sums.hits_energy[i * stride + j]);
    }
  }
  return histogram;
}

Period PeriodAnalysis::describe(const Sums& sums, const LiveFit& fit) const {
  Period period{.start = sums.start,
                .end = sums.end,
                .counters = sums.counters,
                .events = sums.events(),
                .class_counts = sums.class_counts,
                .histograms = histograms_of(sums, setup_->binning, map_),
                .refit = fit.refit,
                .outside_epsilon = setup_->config.outside_epsilon,
                .selected_trigger = sums.selected_trigger};
  for (const PairCounts& counts : sums.pairs)
    period.trigger_pairs.push_back(trigger_pair_of(counts, *setup_, fit.refit));
  if (!fit.refit.epsilon) return period;

  const Histogram& data = fit.singles;
  period.turn_ons = turn_ons_of(data, fit, setup_->binning, map_);
  const std::vector<double> recorded = map_.by_class(ModelMap::undrifted(data, fit.drift));
  const std::vector<CentralityClass>& classes = setup_->calibration().classes.classes;
  for (std::size_t k = 0; k < classes.size(); ++k) {
    period.class_efficiencies.push_back(efficiency_of(recorded[k], fit.total * classes[k].share));
  }
  if (period.outside_epsilon && !setup_->config.constrain_epsilon) {
    period.outside_pull =
        pull_between(*fit.refit.epsilon, *period.outside_epsilon, setup_->calibration());
  }
  return period;
}

std::optional<double> pull_between(Estimate fitted, Estimate other,
                                   const Calibration& calibration) {
  const FitParameter& calibrated = calibration.fit.parameter("epsilon");
  const double shared =
      std::max(calibrated.uncertainty.total(), calibrated.error) * fitted.value / calibrated.value;
  const double error = std::hypot(fitted.error, other.error, shared);
  return error > 0 ? std::optional((fitted.value - other.value) / error) : std::nullopt;
}

const MonitorHistogram& Period::histogram(std::string_view name) const {
  const auto found = std::ranges::find(histograms, name, &MonitorHistogram::name);
  if (found == histograms.end())
    throw std::out_of_range("there is no histogram " + std::string(name));
  return *found;
}

}  // namespace centmon
