#pragma once

#include "centmon/core/mixture.hpp"
#include "kernels/parts/gamma_axes.hpp"

namespace centmon {

/// Gives a Gamma margin, whose cell is set, its normal scores.
void add_gamma_scores(const GammaAxis& axis, Mixture::Margin& margin);

struct NormalAxis {
  NodeValues mean;
  NodeValues sigma;
};

/// Gives a margin, whose cell is set, the probabilities and scores of a normal distribution.
void fill_normal_margin(const NormalAxis& axis, Mixture::Margin& margin);

/// The prior times the probability of a cell of hits.
NodeValues hits_alone(const Mixture::Margin& n);

NodeValues node_correlations(const Model& model);

/// The prior times the cell's probability, where the two scores are jointly normal.
NodeValues copula_probabilities(const NodeValues& correlation, const Mixture::Margin& n,
                                const Mixture::Margin& e);

}  // namespace centmon
