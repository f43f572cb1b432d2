#pragma once

#include <cstddef>
#include <vector>

#include "centmon/offline/run_period.hpp"

namespace centmon {

/// The Chebyshev polynomials in which the logarithm of a gain is fitted against one column.
class CurveBasis {
 public:
  /// The constant is not among them.
  static constexpr std::size_t terms = 6;
  static constexpr std::size_t bins = 12;

  /// Throws `InputError` if the column is constant.
  CurveBasis(const RunPeriod& period, std::size_t column);

  /// Fills `terms` values.
  void evaluate(double x, double* out) const;

  /// The gains that `terms` coefficients give at the curve's points, scaled to average 1 over the
  /// events.
  [[nodiscard]] std::vector<double> gains(const double* coefficients) const;
  [[nodiscard]] GainCurve flat_curve() const;

  /// Which of the ranges with equal numbers of events holds `x`.
  [[nodiscard]] std::size_t bin_of(double x) const;

 private:
  std::string name_;
  double low_;
  double high_;
  std::vector<double> bin_edges_;
  std::vector<double> shares_;  ///< Of the events, at each of the curve's points.
};

}  // namespace centmon
