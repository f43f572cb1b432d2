#pragma once

#include <cstdint>
#include <random>

namespace centmon {

using Random = std::mt19937_64;

/// The finaliser of SplitMix64: 64 independent-looking bits for each number.
inline std::uint64_t scramble(std::uint64_t x) {
  x = (x + 1) * 0x9E3779B97F4A7C15;
  x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9;
  x = (x ^ (x >> 27U)) * 0x94D049BB133111EB;
  return x ^ (x >> 31U);
}

/// In [0, 1).
inline double uniform(Random& random) { return static_cast<double>(random() >> 11U) * 0x1p-53; }

inline double normal(Random& random) { return std::normal_distribution()(random); }

/// With θ = 1.
inline double gamma_variate(double shape, Random& random) {
  return std::gamma_distribution(shape)(random);
}

/// By the waiting times, in parts that cannot underflow. The standard library's calls the C
/// library's ln Γ, which writes a global.
inline int poisson(double mean, Random& random) {
  constexpr double part = 500;
  int count = 0;
  while (mean > 0) {
    const double end = std::exp(-std::min(mean, part));
    double product = uniform(random);
    for (; product > end; ++count) product *= uniform(random);
    mean -= part;
  }
  return count;
}

/// The variance is mean (1 + mean / k).
inline int negative_binomial(double mean, double k, Random& random) {
  return mean > 0 ? poisson(mean / k * gamma_variate(k, random), random) : 0;
}

}  // namespace centmon
