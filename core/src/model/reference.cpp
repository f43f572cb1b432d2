#include "centmon/core/reference.hpp"

#include <boost/math/distributions/gamma.hpp>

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

}  // namespace

NodeValues reference_joint(const Model& model, Interval n, Interval e) {
  const Nodes& nodes = Nodes::get();
  const double scale = energy_scale(model);
  const double guard = model.kernel.guard;
  NodeValues joint{};
  for (std::size_t i = 0; i < node_count; ++i) {
    const Moments m = model.moments(nodes.c_b[i]);
    double likelihood = margin(m.mean_n, m.variance_n, n);
    if (model.has_energy()) {
      likelihood = guard * likelihood * margin(m.mean_e, m.variance_e, e) +
                   (1 - guard) * rotated_gamma(m, scale, n, e);
    }
    joint[i] = nodes.prior[i] * likelihood;
  }
  return joint;
}

PosteriorSummary reference_posterior(const Calibration& calibration, double n_hits, double e_sp) {
  const NodeValues joint = reference_joint(calibration.model, calibration.hits.cell_of(n_hits),
                                           calibration.energy.cell_of(e_sp));
  return PosteriorSummary::of(joint, NodeImpacts::of(calibration.model.impact_parameter));
}

}  // namespace centmon
