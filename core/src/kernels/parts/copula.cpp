#include "kernels/parts/copula.hpp"

#include <boost/math/special_functions/erf.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "kernels/kernel.hpp"

namespace centmon {
namespace {

/// Beyond this score the Gamma series has too few digits left. The margin's own probability goes on
/// falling there; only its coupling to the other observable stops growing.
constexpr double largest_score = 6;
constexpr double least_tail = 9.865876e-10;

double normal_below(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

/// From the nearer tail, which keeps the digits.
double normal_between(double low, double high) {
  return low > 0 ? normal_below(-low) - normal_below(-high)
                 : normal_below(high) - normal_below(low);
}

double score_of(double cumulative) {
  if (!(cumulative > least_tail)) return -largest_score;
  if (cumulative > 1 - least_tail) return largest_score;
  namespace policies = boost::math::policies;
  return -std::numbers::sqrt2 *
         boost::math::erfc_inv(2 * cumulative,
                               policies::make_policy(policies::promote_double<false>()));
}

/// The moments of a standard normal variable that is known to lie between two scores.
void set_node(Mixture::Scores& scores, std::size_t i, double low, double high) {
  low = std::clamp(low, -largest_score, largest_score);
  high = std::clamp(high, -largest_score, largest_score);
  scores.top[i] = high;
  if (high - low < 0.05) {
    const double variance = (high - low) * (high - low) / 12;
    scores.mean[i] = (low + high) / 2 * (1 - variance);
    scores.sharpness[i] = 1 - variance;
    return;
  }
  const double scale = std::numbers::inv_sqrtpi / std::numbers::sqrt2 / normal_between(low, high);
  const double at_low = scale * std::exp(-low * low / 2);
  const double at_high = scale * std::exp(-high * high / 2);
  const double mean = scores.mean[i] = at_low - at_high;
  scores.sharpness[i] = std::clamp(mean * mean + high * at_high - low * at_low, 0.0, 1.0);
}

}  // namespace

void add_gamma_scores(const GammaAxis& axis, Mixture::Margin& margin) {
  NodeValues below{};
  if (!margin.cell.open_below()) margin_probabilities(axis, {0, margin.cell.low}, below);
  Mixture::Scores& scores = margin.scores.emplace();
  for (std::size_t i = 0; i < node_count; ++i) {
    set_node(scores, i, score_of(below[i]), score_of(below[i] + margin.probability[i]));
  }
}

void fill_normal_margin(const NormalAxis& axis, Mixture::Margin& margin) {
  Mixture::Scores& scores = margin.scores.emplace();
  for (std::size_t i = 0; i < node_count; ++i) {
    const double low =
        margin.cell.open_below() ? -HUGE_VAL : (margin.cell.low - axis.mean[i]) / axis.sigma[i];
    const double high = (margin.cell.high - axis.mean[i]) / axis.sigma[i];
    margin.probability[i] = normal_between(low, high);
    set_node(scores, i, low, high);
  }
}

NodeValues hits_alone(const Mixture::Margin& n) {
  NodeValues result{};
  std::ranges::transform(n.probability, Nodes::get().prior, result.begin(), std::multiplies{});
  return result;
}

NodeValues node_correlations(const Model& model) {
  return at_nodes([&](double c_b) {
    const Moments m = model.moments(c_b);
    return m.covariance / std::sqrt(m.variance_n * m.variance_e);
  });
}

// NOLINTBEGIN(bugprone-unchecked-optional-access): these kernels' margins always have scores.
NodeValues copula_probabilities(const NodeValues& correlation, const Mixture::Margin& n,
                                const Mixture::Margin& e) {
  NodeValues out;  // NOLINT(*-member-init): each branch fills it.
  if (n.cell.open_below() || e.cell.open_below()) {
    // A first cell is a whole tail, far from normal in its score, so it is integrated exactly.
    const Mixture::Scores& tail = n.cell.open_below() ? *n.scores : *e.scores;
    const Mixture::Scores& other = n.cell.open_below() ? *e.scores : *n.scores;
    for (std::size_t i = 0; i < node_count; ++i) {
      const double rho = correlation[i];
      out[i] = normal_below((tail.top[i] - rho * other.mean[i]) /
                            std::sqrt(1 - rho * rho * other.sharpness[i])) /
               normal_below(tail.top[i]);
    }
  } else {
    copula_densities(correlation, *n.scores, *e.scores, out);
  }
  const NodeValues& prior = Nodes::get().prior;
  for (std::size_t i = 0; i < node_count; ++i) {
    out[i] *= prior[i] * n.probability[i] * e.probability[i];
  }
  return out;
}
// NOLINTEND(bugprone-unchecked-optional-access)

}  // namespace centmon
