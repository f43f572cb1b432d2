#include "kernels/parts/plain.hpp"

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <cmath>

#include "kernels/parts/gamma_axes.hpp"

namespace centmon::plain {
namespace {

constexpr double far_score = 12;

boost::math::gamma_distribution<double> gamma_of(double mean, double variance) {
  const GammaShape shape =
      GammaShape::from_moments(std::max(mean, std::sqrt(least_gamma_shape * variance)), variance);
  return boost::math::gamma_distribution<double>(shape.k, shape.theta);
}

}  // namespace

double gamma_cell(double mean, double variance, double centre, double width, bool open_below) {
  const auto gamma = gamma_of(std::abs(mean), variance);
  const auto below = [&](double x) {
    return mean < 0 ? cdf(complement(gamma, std::max(-x, 0.0))) : cdf(gamma, std::max(x, 0.0));
  };
  return below(centre + width / 2) - (open_below ? 0 : below(centre - width / 2));
}

double gamma_cell(double mean, double variance, Interval cell) {
  return gamma_cell(mean, variance, cell.centre(), cell.width(), cell.open_below());
}

Interval gamma_scores(double mean, double variance, Interval cell) {
  const auto gamma = gamma_of(mean, variance);
  const auto score = [&](double x) {
    const double tail = x < mean ? cdf(gamma, x) : cdf(complement(gamma, x));
    const double z = quantile(boost::math::normal(), std::clamp(tail, 1e-300, 1 - 1e-16));
    return x < mean ? z : -z;
  };
  return normal_scores(0, 1, cell.open_below() ? -far_score : score(cell.low), score(cell.high));
}

Interval normal_scores(double mean, double variance, double low, double high) {
  const auto score = [&](double x) {
    return std::clamp((x - mean) / std::sqrt(variance), -far_score, far_score);
  };
  return {score(low), score(high)};
}

double normal_between(Interval z) {
  const boost::math::normal normal;
  return z.low > 0 ? cdf(normal, -z.low) - cdf(normal, -z.high)
                   : cdf(normal, z.high) - cdf(normal, z.low);
}

double normal_rectangle(Interval x, Interval y, double correlation) {
  if (x.width() > y.width()) std::swap(x, y);
  const double rest = std::sqrt(1 - correlation * correlation);
  const auto strip = [&](double z) {
    return pdf(boost::math::normal(), z) *
           normal_between({(y.low - correlation * z) / rest, (y.high - correlation * z) / rest});
  };
  const int parts = static_cast<int>(std::ceil(x.width()));
  double sum = 0;
  for (int part = 0; part < parts; ++part) {
    sum += boost::math::quadrature::gauss<double, 7>::integrate(
        strip, x.low + x.width() * part / parts, x.low + x.width() * (part + 1) / parts);
  }
  return sum;
}

}  // namespace centmon::plain
