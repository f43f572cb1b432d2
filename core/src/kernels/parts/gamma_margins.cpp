#include "kernels/parts/gamma_margins.hpp"

#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <cmath>

#include "kernels/parts/copula.hpp"

namespace centmon {
namespace {

/// Boost's ln Γ, because the C library's writes a global and so is not thread-safe. It returns NaN
/// for a fit's step into nonsense, and does not throw.
double log_gamma(double k) {
  namespace policies = boost::math::policies;
  return boost::math::lgamma(
      k, policies::make_policy(policies::promote_double<false>(),
                               policies::domain_error<policies::ignore_error>(),
                               policies::overflow_error<policies::ignore_error>()));
}

}  // namespace

void set_node(GammaAxis& axis, std::size_t i, Direction direction, double mean, double variance) {
  const double k = std::max(mean * mean / variance, least_gamma_shape);
  const double theta = std::copysign(std::sqrt(variance / k), mean);
  axis.per_hit[i] = direction.per_hit / theta;
  axis.per_energy[i] = direction.per_energy / theta;
  axis.stretch[i] = direction.stretch / theta;
  axis.shape[i] = k;
  axis.log_peak[i] = k * std::log(k) - k - log_gamma(k);
  axis.far_tail[i] = k + 7 * std::sqrt(k) + 25;
}

GammaMargins::GammaMargins(const Model& model) {
  for (std::size_t i = 0; i < node_count; ++i) {
    const Moments m = model.moments(Nodes::get().c_b[i]);
    set_node(hits_, i, {1, 0, 1}, m.mean_n, m.variance_n);
    set_node(energy_, i, {0, 1, 1}, m.mean_e, m.variance_e);
  }
}

void GammaMargins::fill_hits_margin(Margin& margin) const {
  margin_probabilities(hits_, margin.cell, margin.probability);
}

void GammaMargins::fill_energy_margin(Margin& margin) const {
  margin_probabilities(energy_, margin.cell, margin.probability);
}

NodeValues GammaMargins::joint(const Margin& n, const Margin& /*e*/) const { return hits_alone(n); }

}  // namespace centmon
