#include "centmon/core/reference.hpp"

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <cmath>

#include "model/gamma_axes.hpp"

namespace centmon {
namespace {

/// The probability of `width` about `centre`, or of everything up to there if `open_below`.
double gamma_cell(double mean, double variance, double centre, double width, bool open_below) {
  const double size = std::max(std::abs(mean), std::sqrt(least_gamma_shape * variance));
  const GammaShape shape = GammaShape::from_moments(size, variance);
  const boost::math::gamma_distribution<double> gamma(shape.k, shape.theta);
  const auto below = [&](double x) {
    return mean < 0 ? cdf(complement(gamma, std::max(-x, 0.0))) : cdf(gamma, std::max(x, 0.0));
  };
  return below(centre + width / 2) - (open_below ? 0 : below(centre - width / 2));
}

double margin(double mean, double variance, Interval cell) {
  return gamma_cell(mean, variance, cell.centre(), cell.width(), cell.open_below());
}

double rotated_gamma(const Moments& m, double scale, Interval n, Interval e) {
  const Rotation r = Rotation::of(m, scale);
  const double x_1 = std::cos(r.phi) * n.centre() - std::sin(r.phi) * scale * e.centre();
  const double x_2 = std::sin(r.phi) * n.centre() + std::cos(r.phi) * scale * e.centre();
  return gamma_cell(r.mean_1, r.variance_1, x_1, n.width(), n.open_below()) *
         gamma_cell(r.mean_2, r.variance_2, x_2, scale * e.width(), e.open_below());
}

/// A cell's edges on the standard normal scale.
Interval scores(Kernel::Type type, double mean, double variance, Interval cell) {
  constexpr double far = 12;
  const auto score = [&](double x) {
    if (type == Kernel::Type::normal) return (x - mean) / std::sqrt(variance);
    const GammaShape shape =
        GammaShape::from_moments(std::max(mean, std::sqrt(least_gamma_shape * variance)), variance);
    const boost::math::gamma_distribution<double> gamma(shape.k, shape.theta);
    const double tail = x < mean ? cdf(gamma, x) : cdf(complement(gamma, x));
    const double z = quantile(boost::math::normal(), std::clamp(tail, 1e-300, 1 - 1e-16));
    return x < mean ? z : -z;
  };
  return {cell.open_below() ? -far : std::clamp(score(cell.low), -far, far),
          std::clamp(score(cell.high), -far, far)};
}

double normal_between(double low, double high) {
  const boost::math::normal normal;
  return low > 0 ? cdf(normal, -low) - cdf(normal, -high) : cdf(normal, high) - cdf(normal, low);
}

/// The bivariate normal distribution's integral over the cell's scores.
double copula(Kernel::Type type, const Moments& m, Interval n, Interval e) {
  Interval x = scores(type, m.mean_n, m.variance_n, n);
  Interval y = scores(type, m.mean_e, m.variance_e, e);
  if (x.width() > y.width()) std::swap(x, y);
  const double rho = m.covariance / std::sqrt(m.variance_n * m.variance_e);
  const double rest = std::sqrt(1 - rho * rho);
  const auto strip = [&](double z) {
    return pdf(boost::math::normal(), z) *
           normal_between((y.low - rho * z) / rest, (y.high - rho * z) / rest);
  };
  const int parts = static_cast<int>(std::ceil(x.width()));
  double sum = 0;
  for (int part = 0; part < parts; ++part) {
    sum += boost::math::quadrature::gauss<double, 7>::integrate(
        strip, x.low + x.width() * part / parts, x.low + x.width() * (part + 1) / parts);
  }
  return sum;
}

double likelihood(const Model& model, const Moments& m, double scale, Interval n, Interval e) {
  const Kernel& kernel = model.kernel;
  if (model.has_energy() && kernel.type != Kernel::Type::rotated_gamma) {
    return copula(kernel.type, m, n, e);
  }
  if (kernel.type == Kernel::Type::normal) {
    const Interval z = scores(kernel.type, m.mean_n, m.variance_n, n);
    return normal_between(z.low, z.high);
  }
  const double hits = margin(m.mean_n, m.variance_n, n);
  if (!model.has_energy()) return hits;
  return kernel.guard * hits * margin(m.mean_e, m.variance_e, e) +
         (1 - kernel.guard) * rotated_gamma(m, scale, n, e);
}

}  // namespace

NodeValues reference_joint(const Model& model, Interval n, Interval e) {
  const Nodes& nodes = Nodes::get();
  const double scale = energy_scale(model);
  NodeValues joint{};
  for (std::size_t i = 0; i < node_count; ++i) {
    joint[i] = nodes.prior[i] * likelihood(model, model.moments(nodes.c_b[i]), scale, n, e);
  }
  return joint;
}

PosteriorSummary reference_posterior(const Calibration& calibration, double n_hits, double e_sp) {
  const NodeValues joint = reference_joint(calibration.model, calibration.hits.cell_of(n_hits),
                                           calibration.energy.cell_of(e_sp));
  return PosteriorSummary::of(joint, NodeImpacts::of(calibration.model.impact_parameter));
}

int reference_class(const Calibration& calibration, double n_hits, double e_sp) {
  const ClassScheme& scheme = calibration.classes;
  const std::vector<CentralityClass>& classes = scheme.classes;
  const double n = calibration.hits.cell_of(n_hits).centre();
  const double e = calibration.energy.cell_of(e_sp).centre();
  const auto passes_cut = [&](const CentralityClass& c) {
    return n >= c.lower_cut - calibration.hits.step / 2;
  };
  const auto distance = [&](const CentralityClass& c) {
    return std::pow((n - c.centroid_n) / scheme.noise_n, 2) +
           std::pow((e - c.centroid_e) / scheme.noise_e, 2) - c.weight;
  };
  auto found = std::ranges::min_element(classes, {}, distance);
  if (scheme.rule == ClassScheme::Rule::cuts) {
    found = std::find_if(classes.begin(), classes.end() - 1, passes_cut);
  } else if (scheme.rule == ClassScheme::Rule::rising_cuts) {
    found = std::find_if_not(classes.begin() + 1, classes.end(), passes_cut) - 1;
  } else if (scheme.rule == ClassScheme::Rule::posterior) {
    const double centrality = reference_posterior(calibration, n_hits, e_sp).centrality;
    found = std::find_if(classes.begin(), classes.end() - 1,
                         [&](const CentralityClass& c) { return centrality < c.centrality_cut; });
  }
  return static_cast<int>(found - classes.begin());
}

}  // namespace centmon
