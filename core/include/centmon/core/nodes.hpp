#pragma once

#include <array>
#include <cstddef>

#include "centmon/core/model.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Integrals over c_b are sums over this many bins, the nodes.
inline constexpr std::size_t node_count = 128;

using NodeValues = std::array<double, node_count>;
struct alignas(64) NodeFloats : std::array<float, node_count> {};
using NodeEdges = std::array<double, node_count + 1>;

/// The point at `position` in [0, 1] of a scale of c_b that is densest at both ends, where b
/// changes fastest with c_b.
double graded_c_b(double position);

/// The bins of c_b.
struct Nodes {
  NodeEdges edges;
  NodeValues c_b;
  NodeValues prior;  ///< The bin's width, as the prior is flat in c_b.

  static const Nodes& get();
};

/// The impact parameters in each bin, in fm.
struct NodeImpacts {
  NodeEdges edges;
  NodeValues mean;
  NodeValues mean_square;

  static NodeImpacts of(const ImpactParameterMap& map);
};

/// A distribution over the nodes, in a few numbers.
struct PosteriorSummary {
  double probability = 0;  ///< The distribution's sum before it was normalised.
  double centrality = 0;   ///< The mean of c_b, in per cent.
  double b_mean = 0;
  double b_sigma = 0;
  double b_low = 0;  ///< With `b_high`, the central 68%.
  double b_high = 0;

  /// If `weights` are all zero, so is every member.
  static PosteriorSummary of(const NodeValues& weights, const NodeImpacts& impacts);
};

}  // namespace centmon
