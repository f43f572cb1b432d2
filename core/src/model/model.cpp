#include "centmon/core/model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "centmon/core/nodes.hpp"
#include "model/conditional_mixture.hpp"

namespace centmon {
namespace {

/// How many times wider the leading axis is made. Any factor over 3 gives the same posteriors; a
/// larger one keeps the angle small, and with it the error of turning a cell.
constexpr double lead = 10;

double scaled_variance(double mean, double variance, double alpha, double beta) {
  const double scaled = alpha * alpha * variance;
  return std::max(scaled + alpha * beta * mean, Response::variance_floor * scaled);
}

}  // namespace

double Chebyshev::operator()(double c_b) const {
  const double x = 2 * c_b - 1;
  double sum = 0;
  double term = 1;
  double next = x;
  for (const double coefficient : coefficients) {
    sum += coefficient * term;
    const double after = 2 * x * next - term;
    term = next;
    next = after;
  }
  return sum;
}

Moments MomentCurves::at(double c_b) const {
  Moments m{.mean_n = std::exp(log_mean_n(c_b)),
            .variance_n = std::exp(log_variance_n(c_b)),
            .mean_e = std::exp(log_mean_e(c_b)),
            .variance_e = std::exp(log_variance_e(c_b))};
  m.covariance = std::tanh(atanh_correlation(c_b)) * std::sqrt(m.variance_n * m.variance_e);
  return m;
}

Moments Response::apply(const Moments& simulated) const {
  Moments m{.mean_n = alpha_n * simulated.mean_n,
            .variance_n = scaled_variance(simulated.mean_n, simulated.variance_n, alpha_n, beta_n),
            .mean_e = alpha_e * simulated.mean_e,
            .variance_e = scaled_variance(simulated.mean_e, simulated.variance_e, alpha_e, beta_e)};
  const double limit = max_correlation * std::sqrt(m.variance_n * m.variance_e);
  m.covariance = std::min(std::max(alpha_n * alpha_e * simulated.covariance, -limit), limit);
  return m;
}

double ImpactParameterMap::operator()(double at) const {
  if (b.empty()) return std::numeric_limits<double>::quiet_NaN();
  const auto above = std::upper_bound(c_b.begin() + 1, c_b.end() - 1, at);
  const auto i = static_cast<std::size_t>(above - c_b.begin());
  return std::lerp(b[i - 1], b[i], (at - c_b[i - 1]) / (c_b[i] - c_b[i - 1]));
}

bool Model::rises_with_b() const { return curves.log_mean_n(0.5) > curves.log_mean_n(0.05); }

Moments Model::moments(double c_b) const {
  return bend ? mixture_moments(conditional_mixture(*this, c_b)) : response.apply(curves.at(c_b));
}

Moments Model::average_moments(double from, double to) const {
  constexpr int points = 64;
  Moments sum;
  for (int i = 0; i < points; ++i) {
    const Moments m = moments(std::lerp(from, to, (i + 0.5) / points));
    sum.mean_n += m.mean_n / points;
    sum.variance_n += m.variance_n / points;
    sum.mean_e += m.mean_e / points;
    sum.variance_e += m.variance_e / points;
    sum.covariance += m.covariance / points;
  }
  return sum;
}

Rotation Rotation::of(const Moments& moments, double energy_scale) {
  const double mean_e = energy_scale * moments.mean_e;
  const double variance_e = energy_scale * energy_scale * moments.variance_e;
  const double covariance = energy_scale * moments.covariance;
  const double phi =
      covariance == 0 ? 0 : std::atan(2 * covariance / (variance_e - moments.variance_n)) / 2;
  const double c = std::cos(phi);
  const double s = std::sin(phi);
  return {.phi = phi,
          .mean_1 = c * moments.mean_n - s * mean_e,
          .variance_1 = c * c * moments.variance_n + s * s * variance_e - 2 * s * c * covariance,
          .mean_2 = s * moments.mean_n + c * mean_e,
          .variance_2 = s * s * moments.variance_n + c * c * variance_e + 2 * s * c * covariance};
}

double energy_scale(const Model& model) {
  if (model.kernel.scaling == Kernel::Scaling::fixed) return model.kernel.energy_scale;
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const double c_b : Nodes::get().c_b) {
    const Moments m = model.moments(c_b);
    const double ratio = std::sqrt(m.variance_n / m.variance_e);
    least = std::min(least, ratio);
    most = std::max(most, ratio);
  }
  return model.kernel.scaling == Kernel::Scaling::hits_lead ? least / lead : most * lead;
}

}  // namespace centmon
