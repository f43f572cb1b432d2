#include <algorithm>
#include <cmath>
#include <numbers>

#include "centmon/core/likelihood_fit.hpp"

namespace centmon {

Agreement Agreement::of(const std::vector<double>& observed, const std::vector<double>& expected,
                        double variance_per_count) {
  const double least_expected = 5 * variance_per_count;
  Agreement result;
  double total = 0;
  double distance = 0;
  double noise = 0;
  const auto add = [&](double count, double mu) {
    const double variance = variance_per_count * std::max(mu, least_expected);
    result.chi2 += (count - mu) * (count - mu) / variance;
    ++result.bins;
    total += (count + mu) / 2;
    distance += std::abs(count - mu);
    noise += std::sqrt(2 * variance_per_count * mu / std::numbers::pi);
  };
  double pooled_count = 0;
  double pooled_mu = 0;
  for (std::size_t i = 0; i < observed.size(); ++i) {
    if (expected[i] >= least_expected) {
      add(observed[i], expected[i]);
    } else {
      pooled_count += observed[i];
      pooled_mu += expected[i];
    }
  }
  if (pooled_count + pooled_mu > 0) add(pooled_count, pooled_mu);
  // A misfit and the statistical scatter add in quadrature.
  if (distance > noise) {
    result.misplaced_share = std::sqrt(distance * distance - noise * noise) / (2 * total);
  }
  return result;
}

}  // namespace centmon
