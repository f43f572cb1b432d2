#pragma once

// A sum of bivariate normal densities for each node, and its integral over a rectangle.

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "centmon/core/observable.hpp"
#include "model/conditional_mixture.hpp"

namespace centmon {

inline constexpr std::size_t nodes_per_block = 8;

/// How far out a density is followed: for a bin's probability, or for an event's posterior.
enum class Tails : std::uint8_t { near, all };

/// Outside it, a block's densities are negligible.
struct Box {
  Interval x;
  Interval y;
};

template <typename Real>
struct NormalTerms {
  using Lanes = std::array<Real, nodes_per_block>;

  /// One component at neighbouring nodes.
  struct alignas(32) Block {
    Lanes log_peak;
    Lanes mean_x;
    Lanes mean_y;
    Lanes precision_xx;  ///< The inverse of the covariance.
    Lanes precision_xy;
    Lanes precision_yy;
    std::array<Box, 2> boxes;  ///< By `Tails`.
    double step_x = 0;         ///< The widest part of a rectangle that is integrated at once.
    double step_y = 0;
    std::size_t first_node = 0;
  };

  /// The blocks' boxes again, side by side, so that many are tested at once.
  struct Bounds {
    std::vector<float> low_x;
    std::vector<float> high_x;
    std::vector<float> low_y;
    std::vector<float> high_y;
  };

  std::vector<Block> blocks;
  std::array<Bounds, 2> bounds;

  explicit NormalTerms(std::vector<Block> made);
  template <typename Other>
  explicit NormalTerms(const NormalTerms<Other>& other);
};

/// Adds the component, and those of its mirror images that reach positive values. Without an energy
/// its density is flat in y.
void add_folded_blocks(const std::array<RootNormal, nodes_per_block>& component,
                       std::size_t first_node, bool has_energy,
                       std::vector<NormalTerms<double>::Block>& blocks);

/// Adds each node's integral to `out`, and returns the sum of `out`.
double integrate(const NormalTerms<double>& terms, Tails tails, Interval x, Interval y,
                 double* out);
float integrate(const NormalTerms<float>& terms, Tails tails, Interval x, Interval y, float* out);

}  // namespace centmon
