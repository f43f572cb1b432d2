#include "model/conditional_mixture.hpp"

#include <algorithm>
#include <cmath>

namespace centmon {
namespace {

/// Gaussian mixture regression: Bishop, Pattern Recognition and Machine Learning, equations (2.81)
/// and (2.82) for each component, weighted by its density at b.
std::vector<RootNormal> conditioned_on(double b, const std::vector<MixtureComponent>& components) {
  std::vector<RootNormal> mixture;
  mixture.reserve(components.size());
  double likeliest = -HUGE_VAL;
  for (const auto& [weight, mean, covariance] : components) {
    const double distance = b - mean[0];
    const double slope_n = covariance[1][0] / covariance[0][0];
    const double slope_e = covariance[2][0] / covariance[0][0];
    const double log_weight =
        std::log(weight / std::sqrt(covariance[0][0])) - distance * distance / covariance[0][0] / 2;
    likeliest = std::max(likeliest, log_weight);
    mixture.push_back({.weight = log_weight,
                       .mean_n = mean[1] + slope_n * distance,
                       .mean_e = mean[2] + slope_e * distance,
                       .variance_n = covariance[1][1] - slope_n * covariance[1][0],
                       .variance_e = covariance[2][2] - slope_e * covariance[2][0],
                       .covariance = covariance[2][1] - slope_e * covariance[1][0]});
  }
  double sum = 0;
  for (RootNormal& c : mixture) sum += c.weight = std::exp(c.weight - likeliest);
  for (RootNormal& c : mixture) c.weight /= sum;
  return mixture;
}

RootMap root_map(const Model& model, double c_b, const std::vector<RootNormal>& simulated) {
  const double gain_n = std::sqrt(model.response.alpha_n);
  const double gain_e = std::sqrt(model.response.alpha_e);
  if (!model.bend) return {.scale_n = gain_n, .scale_e = gain_e};

  RootNormal all{};
  for (const RootNormal& c : simulated) {
    all.mean_n += c.weight * c.mean_n;
    all.mean_e += c.weight * c.mean_e;
  }
  for (const RootNormal& c : simulated) {
    all.variance_n += c.weight * (c.variance_n + (c.mean_n - all.mean_n) * (c.mean_n - all.mean_n));
    all.variance_e += c.weight * (c.variance_e + (c.mean_e - all.mean_e) * (c.mean_e - all.mean_e));
  }
  const Bend& bend = *model.bend;
  const double at = std::sqrt(c_b);
  const double centre_n = gain_n * std::exp(bend.log_centre_n(at));
  const double centre_e = gain_e * std::exp(bend.log_centre_e(at));
  RootMap map{.scale_n = centre_n * std::exp(bend.log_width_n(at)),
              .scale_e = centre_e * std::exp(bend.log_width_e(at)),
              .shear = centre_e * bend.shear(at) * std::sqrt(all.variance_e / all.variance_n)};
  map.shift_n = (centre_n - map.scale_n) * all.mean_n;
  map.shift_e = (centre_e - map.scale_e) * all.mean_e - map.shear * all.mean_n;
  return map;
}

/// β times the mean in the variance of x is β / 4 in that of √x. A negative one approaches the
/// floor smoothly: components differ in width, and each would otherwise put a kink in a likelihood.
double widened(double variance, double beta) {
  if (beta >= 0) return variance + beta / 4;
  const double removable = (1 - Response::variance_floor) * variance;
  return variance + removable * std::expm1(beta / 4 / removable);
}

}  // namespace

RootMap RootMap::of(const Model& model, double c_b) {
  return root_map(model, c_b, conditioned_on(model.impact_parameter(c_b), model.components));
}

std::vector<RootNormal> conditional_mixture(const Model& model, double c_b) {
  std::vector<RootNormal> mixture = conditioned_on(model.impact_parameter(c_b), model.components);
  const RootMap map = root_map(model, c_b, mixture);
  for (RootNormal& c : mixture) {
    const double with_n = map.scale_e * c.covariance + map.shear * c.variance_n;
    const double with_e = map.scale_e * c.variance_e + map.shear * c.covariance;
    c = {.weight = c.weight,
         .mean_n = map.shift_n + map.scale_n * c.mean_n,
         .mean_e = map.shift_e + map.scale_e * c.mean_e + map.shear * c.mean_n,
         .variance_n = widened(map.scale_n * map.scale_n * c.variance_n, model.response.beta_n),
         .variance_e = widened(map.scale_e * with_e + map.shear * with_n, model.response.beta_e),
         .covariance = map.scale_n * with_n};
    const double limit = max_correlation * std::sqrt(c.variance_n * c.variance_e);
    c.covariance = std::min(std::max(c.covariance, -limit), limit);
  }
  return mixture;
}

/// By Isserlis' theorem. Folding changes no square.
Moments mixture_moments(const std::vector<RootNormal>& mixture) {
  Moments m;
  for (const RootNormal& c : mixture) {
    const double n = c.mean_n * c.mean_n + c.variance_n;
    const double e = c.mean_e * c.mean_e + c.variance_e;
    m.mean_n += c.weight * n;
    m.mean_e += c.weight * e;
    m.variance_n += c.weight * (n * n + 2 * c.variance_n * (n + c.mean_n * c.mean_n));
    m.variance_e += c.weight * (e * e + 2 * c.variance_e * (e + c.mean_e * c.mean_e));
    m.covariance +=
        c.weight * (n * e + 2 * c.covariance * (c.covariance + 2 * c.mean_n * c.mean_e));
  }
  m.variance_n -= m.mean_n * m.mean_n;
  m.variance_e -= m.mean_e * m.mean_e;
  m.covariance -= m.mean_n * m.mean_e;
  return m;
}

}  // namespace centmon
