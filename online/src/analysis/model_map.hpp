#pragma once

#include <vector>

#include "centmon/core/histogram.hpp"
#include "centmon/online/slice.hpp"

namespace centmon {

/// A histogram's probabilities for an inelastic event: without a trigger, and behind the
/// calibration's.
struct BinProbabilities {
  std::vector<double> inelastic;
  std::vector<double> recorded;
};

/// The calibration's model, summed once into the forms that live fits and expectations need.
///
/// A change of gain only stretches an axis, so one table of the cumulative distribution gives the
/// probability of any bin at any gain. A live fit therefore never evaluates the kernel.
class ModelMap {
 public:
  static constexpr std::size_t c_b_bins = 20;

  explicit ModelMap(const Setup& setup);

  /// Each bin's probability for an inelastic event.
  [[nodiscard]] std::vector<double> probabilities(const Grid& bins, Gains drift) const {
    return probabilities_in(cumulative_, bins, drift);
  }
  /// The fraction of the events that are two collisions in each bin; 0 without a pile-up fit.
  [[nodiscard]] std::vector<double> pileup(const Grid& bins, Gains drift) const {
    return pileup_.empty() ? std::vector<double>(bins.size())
                           : probabilities_in(pileup_, bins, drift);
  }

  /// Where `counts` would lie at the calibration's gains, on the monitor's bins.
  [[nodiscard]] static Histogram undrifted(const Histogram& counts, Gains drift);

  /// The sum of the events' posteriors in each bin of c_b, and their expected numbers in each
  /// class.
  [[nodiscard]] std::vector<double> by_c_b(const Histogram& undrifted) const;
  [[nodiscard]] std::vector<double> by_class(const Histogram& undrifted) const;

  /// In the layout of the same members of `Sums`.
  BinProbabilities hits_energy;
  BinProbabilities b_per_class;
  BinProbabilities centrality;

 private:
  [[nodiscard]] std::vector<double> probabilities_in(const std::vector<double>& cumulative,
                                                     const Grid& bins, Gains drift) const;

  Grid fine_;
  /// The cumulative probability at each pair of edges of `fine_`: of single collisions, and of
  /// pile-up.
  std::vector<double> cumulative_;
  std::vector<double> pileup_;
  /// For each of the monitor's bins, its events' distribution over c_b, and over the classes.
  std::vector<float> c_b_of_bin_;
  std::vector<float> class_of_bin_;
};

}  // namespace centmon
