#pragma once

#include <cstddef>
#include <vector>

#include "centmon/core/model.hpp"

namespace centmon {

inline constexpr std::size_t most_mixture_components = 64;
/// However negative β is, no correlation passes this.
inline constexpr double max_correlation = 0.99;

/// A weighted normal distribution in (√n, √e).
struct RootNormal {
  double weight;
  double mean_n;
  double mean_e;
  double variance_n;
  double variance_e;
  double covariance;

  [[nodiscard]] double determinant() const {
    return variance_n * variance_e - covariance * covariance;
  }
};

/// The model's components at one c_b, in the data's units. Their weights sum to 1.
std::vector<RootNormal> conditional_mixture(const Model& model, double c_b);

/// The moments of n and e themselves.
Moments mixture_moments(const std::vector<RootNormal>& mixture);

}  // namespace centmon
