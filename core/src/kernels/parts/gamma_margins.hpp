#pragma once

#include "kernels/kernel.hpp"
#include "kernels/parts/gamma_axes.hpp"

namespace centmon {

struct Direction {
  double per_hit;
  double per_energy;
  double stretch;
};

/// An axis with a negative mean is reflected: the sign goes into θ.
void set_node(GammaAxis& axis, std::size_t i, Direction direction, double mean, double variance);

/// A Gamma distribution for each observable. With one observable that is the whole kernel.
class GammaMargins : public NodeKernel {
 public:
  explicit GammaMargins(const Model& model);

  void fill_hits_margin(Margin& margin) const override;
  void fill_energy_margin(Margin& margin) const override;
  [[nodiscard]] NodeValues joint(const Margin& n, const Margin& e) const override;

 protected:
  GammaAxis hits_{};
  GammaAxis energy_{};
};

}  // namespace centmon
