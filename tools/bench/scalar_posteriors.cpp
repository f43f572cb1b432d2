#include "bench/scalar_posteriors.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace centmon::bench {
namespace {

void normalise(const NodeValues& joint, float* probability) {
  const double norm = 1 / std::reduce(joint.begin(), joint.end());
  std::ranges::transform(joint, probability,
                         [&](double p) { return static_cast<float>(p * norm); });
}

class RotatedGammas {
 public:
  explicit RotatedGammas(const Calibration& calibration)
      : half_cell_n_(calibration.hits.cell / 2), half_cell_e_(calibration.energy.cell / 2) {
    const Model& model = calibration.model;
    const double scale = energy_scale(model);
    for (std::size_t i = 0; i < node_count; ++i) {
      const Moments m = model.moments(Nodes::get().c_b[i]);
      const Rotation r = Rotation::of(m, scale);
      const double prior = Nodes::get().prior[i];
      nodes_.push_back({std::cos(r.phi), std::sin(r.phi), scale, Gamma(r.mean_1, r.variance_1),
                        Gamma(r.mean_2, r.variance_2), Gamma(m.mean_n, m.variance_n),
                        Gamma(m.mean_e, m.variance_e), prior * scale * (1 - model.kernel.guard),
                        prior * model.kernel.guard});
    }
  }

  void operator()(double n_hits, double e_sp, float* probability) const {
    const double n = std::max(n_hits, half_cell_n_);
    const double e = std::max(e_sp, half_cell_e_);
    const double log_n = std::log(n);
    const double log_e = std::log(e);
    NodeValues joint{};
    for (std::size_t i = 0; i < node_count; ++i) {
      const Node& node = nodes_[i];
      joint[i] = node.guard *
                 std::exp(node.hits.log_density(n, log_n) + node.energy.log_density(e, log_e));
      const double x_1 = node.first.sign * (node.cos * n - node.sin * node.scale * e);
      const double x_2 = node.second.sign * (node.sin * n + node.cos * node.scale * e);
      if (x_1 <= 0 || x_2 <= 0) continue;
      joint[i] += node.weight * std::exp(node.first.log_density(x_1, std::log(x_1)) +
                                         node.second.log_density(x_2, std::log(x_2)));
    }
    normalise(joint, probability);
  }

 private:
  struct Gamma {
    double sign;
    double power;
    double rate;
    double log_norm;

    Gamma(double mean, double variance)
        : sign(std::copysign(1, mean)),
          power(mean * mean / variance - 1),
          rate(std::abs(mean) / variance),
          // NOLINTNEXTLINE(concurrency-mt-unsafe): one thread.
          log_norm((power + 1) * std::log(rate) - std::lgamma(power + 1)) {}
    [[nodiscard]] double log_density(double x, double log_x) const {
      return power * log_x - rate * x + log_norm;
    }
  };
  struct Node {
    double cos, sin, scale;
    Gamma first, second, hits, energy;
    double weight, guard;
  };

  double half_cell_n_;
  double half_cell_e_;
  std::vector<Node> nodes_;
};

/// Like ours, it has no term of negligible weight, and takes no exponential far out in a tail.
class GaussianMixture {
 public:
  explicit GaussianMixture(const Model& model) {
    const Response& r = model.response;
    for (std::size_t i = 0; i < node_count; ++i) {
      const double b = model.impact_parameter(Nodes::get().c_b[i]);
      const auto weight_of = [&](const MixtureComponent& c) {
        return c.weight / std::sqrt(c.covariance[0][0]) *
               std::exp(-std::pow(b - c.mean[0], 2) / (2 * c.covariance[0][0]));
      };
      double total = 0;
      for (const MixtureComponent& c : model.components) total += weight_of(c);
      for (const MixtureComponent& c : model.components) {
        if (weight_of(c) < 1e-17 * total) continue;
        const auto& v = c.covariance;
        const auto mean = [&](std::size_t k) {
          return c.mean[k] + v[k][0] / v[0][0] * (b - c.mean[0]);
        };
        const auto given_b = [&](std::size_t k, std::size_t l) {
          return v[k][l] - v[k][0] * v[l][0] / v[0][0];
        };
        const double nn = r.alpha_n * given_b(1, 1) + r.beta_n / 4;
        const double ee = r.alpha_e * given_b(2, 2) + r.beta_e / 4;
        const double ne = std::sqrt(r.alpha_n * r.alpha_e) * given_b(1, 2);
        const double determinant = nn * ee - ne * ne;
        terms_.push_back(
            {i, std::sqrt(r.alpha_n) * mean(1), std::sqrt(r.alpha_e) * mean(2),
             ee / determinant / 2, -ne / determinant, nn / determinant / 2,
             std::log(Nodes::get().prior[i] * weight_of(c) / total / std::sqrt(determinant))});
      }
    }
  }

  void operator()(double n_hits, double e_sp, float* probability) const {
    const double root_n = std::sqrt(n_hits);
    const double root_e = std::sqrt(e_sp);
    NodeValues joint{};
    for (const Term& t : terms_) {
      const double x = root_n - t.mean_n;
      const double y = root_e - t.mean_e;
      const double exponent = t.log_peak - x * (t.nn * x + t.ne * y) - t.ee * y * y;
      if (exponent > -55) joint[t.node] += std::exp(exponent);
    }
    normalise(joint, probability);
  }

 private:
  struct Term {
    std::size_t node;
    double mean_n, mean_e;
    double nn, ne, ee;  ///< The quadratic form's coefficients.
    double log_peak;
  };
  std::vector<Term> terms_;
};

}  // namespace

PosteriorFunction scalar_posterior(const Calibration& calibration) {
  if (calibration.model.components.empty()) return RotatedGammas(calibration);
  return GaussianMixture(calibration.model);
}

}  // namespace centmon::bench
