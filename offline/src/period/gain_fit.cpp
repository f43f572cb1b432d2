#include "period/gain_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "centmon/core/parallel.hpp"
#include "period/gain_regression.hpp"
#include "period/run_gains.hpp"

namespace centmon {
namespace {

/// With fewer within the anchor, a run's own gain is less certain than its neighbours'.
constexpr double least_entries = 150;
constexpr int most_iterations = 12;
/// The curves' degrees are chosen in this many iterations, and then kept.
constexpr int choosing_iterations = 4;
/// The scores are linear in the gain only so far.
constexpr double largest_step = 0.1;

constexpr std::array run_gains{&RunConstants::gain_n, &RunConstants::gain_e};
constexpr std::array curve_gains{&GainCurve::gain_n, &GainCurve::gain_e};

class GainFit {
 public:
  GainFit(const RunPeriod& period, Corrections start, const Calibration& reference,
          const RecordedData& data, int threads)
      : period_(&period),
        scores_(reference, data),
        gains_(std::move(start)),
        axes_(period.has_energy ? 2 : 1),
        threads_(threads) {
    for (std::size_t k = 0; k < gains_.curves.size(); ++k) bases_.emplace_back(period, k);
    for (CurveSolution& curves : curves_)
      curves.coefficients.setZero(std::ssize(bases_) * Eigen::Index{CurveBasis::terms});
    for (const auto& [number, run] : period.runs) runs_.emplace_back(number, &run.data);
    for (const RunConstants& run : gains_.runs) hopeless_.push_back(run.borrowed);
    hopeless_.resize(runs_.size());
  }

  /// Returns whether the gains have settled.
  bool iterate(bool choose_degrees) {
    const CorrectedEvents events(*period_, gains_);
    sums_.resize(runs_.size());
    parallel_for(threads_, runs_.size(), [&](std::size_t i) {
      sums_[i] = RunSums::of(runs_[i].first, *runs_[i].second, events, scores_, bases_);
    });
    std::vector<const RunSums*> fitted;
    all_ = {};
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      // Once out, a run stays out, or one at the limit would come and go.
      if (sums_[i].entries() < least_entries) hopeless_[i] = true;
      if (!gains_.runs.empty()) gains_.runs[i].borrowed = hopeless_[i];
      if (hopeless_[i]) continue;
      fitted.push_back(&sums_[i]);
      all_.add(sums_[i]);
    }
    if (fitted.empty() && gains_.runs.empty())
      throw InputError("too few events lie within the anchor to fit a gain");
    pulls_.assign(runs_.size(), 0);
    double moved = 0;
    for (std::size_t axis = 0; axis < axes_ && !fitted.empty(); ++axis)
      moved = std::max(moved, step(fitted, axis, choose_degrees));
    if (!gains_.runs.empty()) settle_runs(gains_.runs);
    return moved < 5e-4 && std::ranges::max(pulls_) < 0.5;
  }

  Corrections finish(std::vector<std::string>& warnings) {
    add_residuals();
    add_efficiencies();
    warn_of_runs(warnings);
    for (std::size_t k = 0; k < bases_.size(); ++k) {
      if (curves_[0].slope_errors[k] < 0.02) continue;
      warnings.push_back(fmt::format(
          "{} hardly varies within the runs, or the events are few, so its curve is not known to "
          "2%.{}",
          gains_.curves[k].column, gains_.runs.empty() ? "" : " The runs' gains take its place."));
    }
    return std::move(gains_);
  }

 private:
  /// Returns how far a curve's coefficient moved.
  double step(const std::vector<const RunSums*>& fitted, std::size_t axis, bool choose_degrees) {
    CurveSolution& curves = curves_[axis];
    const Eigen::VectorXd last = curves.coefficients;
    curves = CurveSolution::of(fitted, axis, last,
                               choose_degrees ? std::vector<std::size_t>{} : curves.degrees);
    const Eigen::VectorXd change = curves.coefficients - last;
    for (std::size_t k = 0; k < bases_.size(); ++k) {
      gains_.curves[k].*curve_gains[axis] =
          bases_[k].gains(curves.coefficients.data() + k * CurveBasis::terms);
    }
    // What all runs share is the reference's misfit, and no gain.
    Eigen::VectorXd centre = Eigen::VectorXd::Zero(last.size());
    for (const RunSums* run : fitted) centre += run->x / all_.weight;
    for (std::size_t i = 0; i < gains_.runs.size(); ++i) {
      if (hopeless_[i]) continue;
      const RunSums& run = sums_[i];
      const Eigen::VectorXd offset = run.x / run.weight - centre;
      const double left = run.mean(axis) - all_.mean(axis) - offset.dot(change);
      const double error = std::sqrt(std::pow(run.error(axis), 2) +
                                     std::abs(offset.dot(curves.covariance.lazyProduct(offset))));
      Estimate& gain = gains_.runs[i].*run_gains[axis];
      gain.value *= std::exp(std::clamp(left, -largest_step, largest_step));
      gain.error = gain.value * error;
      pulls_[i] = std::max(pulls_[i], std::abs(left) / std::max(error, 1e-3));
    }
    return change.size() > 0 ? change.cwiseAbs().maxCoeff() : 0;
  }

  void add_residuals() {
    struct Bin : ScoreSums {
      double x = 0;
    };
    std::vector bins(bases_.size(), std::vector<Bin>(CurveBasis::bins));
    const CorrectedEvents events(*period_, gains_);
    for (std::size_t i = 0; i < runs_.size() && !bases_.empty(); ++i) {
      events.visit(runs_[i].first, *runs_[i].second,
                   [&](const RunPeriod::Event& own, const RecordedEvent& event) {
                     const GainScores::Pair* const found = scores_.of(event);
                     for (std::size_t k = 0; found != nullptr && k < bases_.size(); ++k) {
                       Bin& bin = bins[k][bases_[k].bin_of(own.columns[k])];
                       bin.add(*found, event.weight);
                       bin.x += event.weight * own.columns[k];
                     }
                   });
    }
    for (std::size_t k = 0; k < bases_.size(); ++k) {
      for (const Bin& bin : bins[k]) {
        const auto gain = [&](std::size_t axis) {
          return Estimate{std::exp(bin.mean(axis) - all_.mean(axis)), bin.error(axis)};
        };
        if (bin.weight > 0)
          gains_.curves[k].residuals.push_back({bin.x / bin.weight, gain(0), gain(1)});
      }
    }
  }

  /// Of all runs' recorded events.
  [[nodiscard]] double fitted_fraction() const {
    double recorded = 0;
    double within = 0;
    for (const RunSums& run : sums_) {
      recorded += run.recorded;
      within += run.weight;
    }
    return within / recorded;
  }

  /// Within the anchor every run has the same fraction of its collisions, so its ε goes as its
  /// recorded events over those.
  void add_efficiencies() {
    const double usual = fitted_fraction();
    for (std::size_t i = 0; i < gains_.runs.size(); ++i) {
      RunConstants& run = gains_.runs[i];
      const double share = sums_[i].weight / sums_[i].recorded;
      const double ratio = usual / share;
      const double of_gain = scores_.share_per_gain() * run.gain_n.error / run.gain_n.value;
      run.epsilon = share > 0 ? Estimate{ratio, ratio * std::sqrt((1 - share) / sums_[i].entries() +
                                                                  of_gain * of_gain)}
                              : Estimate{NAN, NAN};
    }
  }

  void warn_of_runs(std::vector<std::string>& warnings) const {
    const auto name = [&](const auto& concerns, const char* what) {
      constexpr std::size_t most_named = 10;
      std::vector<std::uint32_t> numbers;
      for (std::size_t i = 0; i < gains_.runs.size(); ++i) {
        if (concerns(i)) numbers.push_back(gains_.runs[i].run);
      }
      const std::size_t count = numbers.size();
      numbers.resize(std::min(count, most_named));
      if (count > 0) {
        warnings.push_back(fmt::format("{} of {} runs {}: {}{}.", count, gains_.runs.size(), what,
                                       fmt::join(numbers, ", "),
                                       count > most_named ? " and others" : ""));
      }
    };
    const double usual = fitted_fraction();
    name([&](std::size_t i) { return hopeless_[i]; },
         "had too few events within the anchor to be fitted, and took their neighbours' gains");
    name([&](std::size_t i) { return pulls_[i] > 2; },
         "differ from the rest by more than a gain, which did not settle");
    name(
        [&](std::size_t i) {
          return !hopeless_[i] && sums_[i].weight / sums_[i].recorded < usual / 2;
        },
        "have under half the usual fraction of their events in the fitted range, as with a hot "
        "channel or another trigger, so their gains may be wrong");
  }

  const RunPeriod* period_;
  GainScores scores_;
  Corrections gains_;
  std::size_t axes_;
  int threads_;
  std::vector<CurveBasis> bases_;
  std::array<CurveSolution, 2> curves_;
  std::vector<std::pair<std::uint32_t, const RunPeriod::Sample*>> runs_;
  std::vector<bool> hopeless_;
  std::vector<RunSums> sums_;
  std::vector<double> pulls_;  ///< Of each run's last step.
  ScoreSums all_;
};

}  // namespace

Corrections fit_gains(const RunPeriod& period, Corrections start, const Calibration& reference,
                      const RecordedData& data, int threads, std::vector<std::string>& warnings) {
  GainFit fit(period, std::move(start), reference, data, threads);
  for (int i = 0; i < most_iterations; ++i) {
    if (fit.iterate(i < choosing_iterations)) break;
  }
  return fit.finish(warnings);
}

}  // namespace centmon
