#include "centmon/offline/moments.hpp"

#include <fmt/core.h>
#include <Eigen/Cholesky>
#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "centmon/core/nodes.hpp"
#include "methods/series.hpp"

namespace centmon {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Term = ImpactBinSums::Term;

/// Bins of b, joined until each has enough events for a variance.
struct Groups {
  std::vector<ImpactBinSums> sums;
  ArrayXd c_b;
  ArrayXd width;  ///< In c_b.
  ArrayXd entries;

  explicit Groups(const std::vector<ImpactBinSums>& b_bins) {
    constexpr double least_entries = 20;
    ImpactBinSums all;
    ImpactBinSums open;
    for (const ImpactBinSums& b_bin : b_bins) {
      all.add(b_bin);
      open.add(b_bin);
      if (open.entries() >= least_entries) sums.push_back(std::exchange(open, {}));
    }
    if (!sums.empty()) sums.back().add(open);
    width = of([&](const ImpactBinSums& s) { return s[Term::w] / all[Term::w]; });
    entries = of([](const ImpactBinSums& s) { return s.entries(); });
    c_b = width;
    std::partial_sum(width.begin(), width.end(), c_b.begin());
    c_b -= width / 2;
  }

  template <typename Value>
  [[nodiscard]] ArrayXd of(Value value) const {
    ArrayXd result(sums.size());
    std::ranges::transform(sums, result.begin(), value);
    return result;
  }

  [[nodiscard]] ArrayXd mean(Term term) const {
    return of([&](const ImpactBinSums& s) { return s.mean(term); });
  }

  [[nodiscard]] ArrayXd values(const Chebyshev& series, double shift = 0) const {
    const ArrayXd twice_x = 4 * (c_b + shift * width) - 2;
    ArrayXd term = ArrayXd::Ones(c_b.size());
    ArrayXd before = twice_x / 2;
    ArrayXd sum = ArrayXd::Zero(c_b.size());
    for (const double coefficient : series.coefficients) {
      sum += coefficient * term;
      before = twice_x * term - before;
      before.swap(term);
    }
    return sum;
  }

  /// The covariance at fixed b: within each group, less what the means' slopes add across it.
  [[nodiscard]] ArrayXd covariance(Term x, Term y, Term xy, const Chebyshev& log_mean_x,
                                   const Chebyshev& log_mean_y) const {
    const auto rise = [&](const Chebyshev& log_mean) -> ArrayXd {
      return values(log_mean, 0.5).exp() - values(log_mean, -0.5).exp();
    };
    return (mean(xy) - mean(x) * mean(y)) * entries / (entries - 1) -
           rise(log_mean_x) * rise(log_mean_y) / 12;
  }
};

Chebyshev least_squares(const Groups& groups, const ArrayXd& y, const ArrayXd& weight, int degree) {
  return fit_series({groups.c_b.begin(), groups.c_b.end()}, {y.begin(), y.end()},
                    {weight.begin(), weight.end()}, degree);
}

/// The series whose exponential describes `y`, by iterated least squares. Fitting ln y directly
/// would be biased low where groups scatter, and could not take a zero.
Chebyshev log_series(const Groups& groups, const ArrayXd& y, const ArrayXd& weight, int degree) {
  const double floor = 1e-4 * y.maxCoeff();
  Chebyshev series = least_squares(groups, y.max(floor).log(), weight, degree);
  for (int iteration = 0; iteration < 8; ++iteration) {
    const ArrayXd fitted = groups.values(series);
    const ArrayXd step = (y / fitted.max(std::log(floor) - 5).exp() - 1).min(20).max(-2);
    series = least_squares(groups, fitted + step, weight, degree);
  }
  return series;
}

struct Curves {
  Chebyshev log_mean;
  Chebyshev log_variance;
};

Curves fit_observable(const Groups& groups, Term x, Term xx, int degree, const std::string& name) {
  const ArrayXd mean = groups.mean(x);
  if (!((groups.mean(xx) - mean.square()).maxCoeff() > 1e-12 * mean.square().maxCoeff())) {
    throw InputError(fmt::format("its {} does not fluctuate", name));
  }
  Curves curves;
  ArrayXd shape = ArrayXd::Ones(mean.size());
  for (int pass = 0; pass < 2; ++pass) {
    curves.log_mean = log_series(groups, mean, groups.entries * shape, degree);
    // A Gamma sample's variance has the relative variance (2 + 6 / k) / entries.
    curves.log_variance =
        log_series(groups, groups.covariance(x, x, xx, curves.log_mean, curves.log_mean),
                   groups.entries / (2 + 6 / shape), degree);
    shape = (2 * groups.values(curves.log_mean) - groups.values(curves.log_variance)).exp();
  }
  return curves;
}

Chebyshev fit_correlation(const Groups& groups, const MomentCurves& curves, int degree) {
  const ArrayXd correlation =
      groups.covariance(Term::n, Term::e, Term::ne, curves.log_mean_n, curves.log_mean_e) /
      ((groups.values(curves.log_variance_n) + groups.values(curves.log_variance_e)) / 2).exp();
  Chebyshev series;
  for (int iteration = 0; iteration < 8; ++iteration) {
    const ArrayXd fitted = groups.values(series).min(2.5).max(-2.5);
    const ArrayXd slope = 1 - fitted.tanh().square();
    series = least_squares(groups, fitted + (correlation - fitted.tanh()) / slope,
                           groups.entries * slope.square(), degree);
  }
  return series;
}

}  // namespace

Chebyshev fit_series(const std::vector<double>& c_b, const std::vector<double>& y,
                     const std::vector<double>& weight, int degree) {
  // T_i T_j = (T_(i+j) + T_|i-j|) / 2, so the normal equations need only the sums of each T_k.
  const auto array = [](const std::vector<double>& values) {
    return Eigen::Map<const ArrayXd>(values.data(), std::ssize(values));
  };
  const ArrayXd twice_x = 4 * array(c_b) - 2;
  ArrayXd term = array(weight);
  ArrayXd before = term * twice_x / 2;
  ArrayXd sums(2 * degree + 1);
  Eigen::VectorXd right(degree + 1);
  for (Index k = 0; k < sums.size(); ++k) {
    sums[k] = term.sum();
    if (k <= degree) right[k] = (term * array(y)).sum();
    before = twice_x * term - before;
    before.swap(term);
  }
  const Eigen::MatrixXd normal = Eigen::MatrixXd::NullaryExpr(
      degree + 1, degree + 1,
      [&](Index i, Index j) { return (sums[i + j] + sums[std::abs(i - j)]) / 2; });
  const Eigen::VectorXd solution = normal.ldlt().solve(right);
  return {{solution.begin(), solution.end()}};
}

MomentCurves fit_moment_curves(const std::vector<ImpactBinSums>& b_bins, bool with_energy,
                               int degree) {
  const Groups groups(b_bins);
  if (groups.c_b.size() < Index{2} * (degree + 1)) {
    throw InputError(fmt::format(
        "it has too few events, or too few values of b, for polynomials of degree {}; at least "
        "10,000 minimum-bias events are advisable",
        degree));
  }
  const Curves hits = fit_observable(groups, Term::n, Term::nn, degree, "n_hits");
  MomentCurves curves{.log_mean_n = hits.log_mean, .log_variance_n = hits.log_variance};
  if (with_energy) {
    const Curves energy = fit_observable(groups, Term::e, Term::ee, degree, "e_sp");
    curves.log_mean_e = energy.log_mean;
    curves.log_variance_e = energy.log_variance;
    curves.atanh_correlation = fit_correlation(groups, curves, degree);
  }
  return curves;
}

}  // namespace centmon
