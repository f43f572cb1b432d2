#pragma once

#include <Eigen/Core>

#include <array>
#include <vector>

#include "period/corrected_events.hpp"
#include "period/curve_basis.hpp"
#include "period/gain_scores.hpp"

namespace centmon {

/// Weighted sums of the scores r of some events.
struct ScoreSums {
  double weight = 0;
  double weight_squares = 0;
  GainScores::Pair r{};
  GainScores::Pair r_squares{};  ///< Each times the weight's square.

  void add(const GainScores::Pair& scores, double w);
  void add(const ScoreSums& other);
  [[nodiscard]] double entries() const { return weight > 0 ? weight * weight / weight_squares : 0; }
  [[nodiscard]] double mean(std::size_t axis) const { return r[axis] / weight; }
  [[nodiscard]] double error(std::size_t axis) const;
};

/// One run's events within the anchor, with x the curves' basis functions.
struct RunSums : ScoreSums {
  double recorded = 0;  ///< The weight of all of the run's events.
  Eigen::VectorXd x;
  Eigen::MatrixXd xx;
  Eigen::MatrixX2d xr;

  static RunSums of(std::uint32_t number, const RunPeriod::Sample& sample,
                    const CorrectedEvents& events, const GainScores& scores,
                    const std::vector<CurveBasis>& bases);
};

/// The curves of one observable, by least squares within the runs. Each run has its own constant,
/// so only what varies within runs counts (the fixed-effects estimator).
struct CurveSolution {
  Eigen::VectorXd coefficients;
  Eigen::MatrixXd covariance;
  std::vector<std::size_t> degrees;
  /// Of each curve's linear term, before any term was dropped.
  std::vector<double> slope_errors;

  /// `last` are the coefficients that the events were corrected with. Without `degrees`, each curve
  /// gets the lowest that the events allow.
  static CurveSolution of(const std::vector<const RunSums*>& runs, std::size_t axis,
                          const Eigen::VectorXd& last, const std::vector<std::size_t>& degrees);
};

}  // namespace centmon
