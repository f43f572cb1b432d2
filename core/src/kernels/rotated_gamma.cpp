// Independent Gamma distributions along the principal axes of the covariance: Idrisov et al.,
// equations (1) and (7).
#include <algorithm>
#include <cmath>
#include <optional>

#include "kernels/parts/gamma_margins.hpp"
#include "kernels/parts/plain.hpp"

namespace centmon {
namespace {

RotatedAxes rotated_axes(const Model& model) {
  RotatedAxes axes{.guard = model.kernel.guard};
  const double scale = energy_scale(model);
  for (std::size_t i = 0; i < node_count; ++i) {
    const Rotation r = Rotation::of(model.moments(Nodes::get().c_b[i]), scale);
    const double c = std::cos(r.phi);
    const double s = std::sin(r.phi);
    set_node(axes.first, i, {c, -s * scale, 1}, r.mean_1, r.variance_1);
    set_node(axes.second, i, {s, c * scale, scale}, r.mean_2, r.variance_2);
  }
  return axes;
}

QuickAxis quick_axis(const GammaAxis& axis) {
  const double depth = -std::log(negligible_probability);
  QuickAxis quick{};
  for (std::size_t i = 0; i < node_count; ++i) {
    const double k = axis.shape[i];
    const auto set = [i](NodeFloats& values, double value) {
      values[i] = static_cast<float>(value);
    };
    set(quick.per_hit, axis.per_hit[i] / k);
    set(quick.per_energy, axis.per_energy[i] / k);
    set(quick.stretch, std::abs(axis.stretch[i]) / k);
    set(quick.shape, k);
    set(quick.log_peak, axis.log_peak[i]);
    // Bounds on where k (ln r + 1 - r), which is Chernoff's exponent of a tail, passes -depth.
    const double reach = std::sqrt(2 * depth / k);
    set(quick.lowest, std::max(1 - reach, std::exp(-1 - std::min(depth / k, depth))));
    set(quick.highest, 1 + reach + depth / k);
  }
  return quick;
}

QuickAxes quick_axes(const RotatedAxes& exact) {
  QuickAxes axes{
      .first = quick_axis(exact.first), .second = quick_axis(exact.second), .exact = exact};
  for (std::size_t i = 0; i < node_count; ++i) {
    axes.weight[i] = static_cast<float>(Nodes::get().prior[i] * (1 - exact.guard));
    axes.guard[i] = static_cast<float>(Nodes::get().prior[i] * exact.guard);
  }
  return axes;
}

class RotatedGamma final : public GammaMargins {
 public:
  RotatedGamma(const Model& model, Mixture::Precision precision)
      : GammaMargins(model), axes_(rotated_axes(model)) {
    if (precision == Mixture::Precision::single) quick_ = quick_axes(axes_);
  }

  [[nodiscard]] NodeValues joint(const Margin& n, const Margin& e) const override {
    NodeValues result;  // NOLINT(*-member-init): the call fills it.
    rotated_probabilities(axes_, n.cell, e.cell, n.probability, e.probability, result);
    return result;
  }

  [[nodiscard]] bool has_quick_posterior() const noexcept override { return quick_.has_value(); }

  float quick_posterior(Interval n, Interval e, const NodeFloats& rounded_n,
                        const NodeFloats& rounded_e, float* posterior) const noexcept override {
    if (!quick_ || n.open_below() || e.open_below()) return -1;
    return quick_probabilities(*quick_, n, e, rounded_n, rounded_e, posterior);
  }

 private:
  RotatedAxes axes_;
  std::optional<QuickAxes> quick_;
};

std::unique_ptr<const NodeKernel> make(const Model& model, Mixture::Precision precision) {
  if (!model.has_energy()) return std::make_unique<GammaMargins>(model);
  return std::make_unique<RotatedGamma>(model, precision);
}

NodeValues reference(const Model& model, Interval n, Interval e) {
  const double scale = energy_scale(model);
  const double guard = model.kernel.guard;
  return at_nodes([&](double c_b) {
    const Moments m = model.moments(c_b);
    const double hits = plain::gamma_cell(m.mean_n, m.variance_n, n);
    if (!model.has_energy()) return hits;
    const Rotation r = Rotation::of(m, scale);
    const double x_1 = std::cos(r.phi) * n.centre() - std::sin(r.phi) * scale * e.centre();
    const double x_2 = std::sin(r.phi) * n.centre() + std::cos(r.phi) * scale * e.centre();
    const double rotated =
        plain::gamma_cell(r.mean_1, r.variance_1, x_1, n.width(), n.open_below()) *
        plain::gamma_cell(r.mean_2, r.variance_2, x_2, scale * e.width(), e.open_below());
    return guard * hits * plain::gamma_cell(m.mean_e, m.variance_e, e) + (1 - guard) * rotated;
  });
}

}  // namespace

extern const KernelDefinition rotated_gamma_kernel{Kernel::Type::rotated_gamma, "rotated-gamma",
                                                   make, reference};

}  // namespace centmon
