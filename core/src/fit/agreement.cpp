#include <algorithm>
#include <cmath>
#include <numbers>

#include "centmon/core/likelihood_fit.hpp"

namespace centmon {

Agreement Agreement::of(const std::vector<double>& observed, const std::vector<double>& expected,
                        double variance_per_count) {
  return of_weighted(observed, expected, std::vector(observed.size(), variance_per_count));
}

Agreement Agreement::of_weighted(const std::vector<double>& observed,
                                 const std::vector<double>& expected,
                                 const std::vector<double>& variances_per_count) {
  constexpr double least_events = 5;
  Agreement result;
  double total = 0;
  double distance = 0;
  double noise = 0;
  const auto add = [&](double count, double mu, double per_count) {
    result.chi2 +=
        (count - mu) * (count - mu) / (per_count * std::max(mu, least_events * per_count));
    ++result.bins;
    total += (count + mu) / 2;
    distance += std::abs(count - mu);
    noise += std::sqrt(2 * per_count * mu / std::numbers::pi);
  };
  double pooled_count = 0;
  double pooled_mu = 0;
  double pooled_variance = 0;
  for (std::size_t i = 0; i < observed.size(); ++i) {
    if (expected[i] >= least_events * variances_per_count[i]) {
      add(observed[i], expected[i], variances_per_count[i]);
    } else {
      pooled_count += observed[i];
      pooled_mu += expected[i];
      pooled_variance += (observed[i] + expected[i]) * variances_per_count[i];
    }
  }
  if (const double pooled = pooled_count + pooled_mu; pooled > 0) {
    add(pooled_count, pooled_mu, pooled_variance / pooled);
  }
  // A misfit and the statistical scatter add in quadrature.
  if (distance > noise) {
    result.misplaced_share = std::sqrt(distance * distance - noise * noise) / (2 * total);
  }
  return result;
}

}  // namespace centmon
