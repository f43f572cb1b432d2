#pragma once

#include "centmon/core/mixture.hpp"
#include "centmon/core/nodes.hpp"
#include "centmon/core/observable.hpp"

namespace centmon {

/// Below this shape a Gamma distribution is a spike that no cell resolves. A rotated mean that
/// passes through zero would otherwise give k = 0.
inline constexpr double least_gamma_shape = 1e-3;

/// A Gamma distribution along one direction of the plane, for each node, in units of its θ.
struct GammaAxis {
  NodeValues per_hit;  ///< The coordinate is per_hit * n + per_energy * e.
  NodeValues per_energy;
  /// The coordinate's width over the cell's. Negative where the axis is reflected.
  NodeValues stretch;
  NodeValues shape;
  NodeValues log_peak;  ///< k ln k - k - ln Γ(k)
  NodeValues far_tail;  ///< Beyond this the distribution function is 1.
};

struct RotatedAxes {
  GammaAxis first;
  GammaAxis second;
  double guard;
};

/// A `GammaAxis` in single precision. Positions are in units of the mean.
struct QuickAxis {
  NodeFloats per_hit;
  NodeFloats per_energy;
  NodeFloats stretch;
  NodeFloats shape;
  NodeFloats log_peak;
  /// Outside these two there is no probability to speak of.
  NodeFloats lowest;
  NodeFloats highest;
};

struct QuickAxes {
  QuickAxis first;
  QuickAxis second;
  NodeFloats weight;  ///< The prior times the rotated Gammas' weight, and times the guard's.
  NodeFloats guard;
  RotatedAxes exact;
};

/// `rotated_probabilities` in single precision, for a cell that is not open below. It scales `out`
/// to sum to 1, and returns what the sum was. Terms under `negligible_probability` are left out.
float quick_probabilities(const QuickAxes& axes, Interval n, Interval e, const NodeFloats& margin_n,
                          const NodeFloats& margin_e, float* out);

/// The probability of `cell` along an axis that is one of the observables.
void margin_probabilities(const GammaAxis& axis, Interval cell, NodeValues& out);

/// The prior times the guarded, rotated kernel, given the cell's two margins.
void rotated_probabilities(const RotatedAxes& axes, Interval n, Interval e,
                           const NodeValues& margin_n, const NodeValues& margin_e, NodeValues& out);

/// The Gaussian copula's density, averaged over a cell whose scores are taken as normal within it.
void copula_densities(const NodeValues& correlation, const Mixture::Scores& n,
                      const Mixture::Scores& e, NodeValues& out);

}  // namespace centmon
