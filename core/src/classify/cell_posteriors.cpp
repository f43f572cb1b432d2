#include "classify/cell_posteriors.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace centmon {
namespace {

QuickAxis quick_axis(const GammaAxis& axis, double cell) {
  const double depth = -std::log(negligible_probability);
  QuickAxis quick{};
  for (std::size_t i = 0; i < node_count; ++i) {
    const double k = axis.shape[i];
    const double width = std::abs(axis.stretch[i]) * cell / k;
    const auto set = [i](NodeFloats& values, double value) {
      values[i] = static_cast<float>(value);
    };
    set(quick.per_hit, axis.per_hit[i] / k);
    set(quick.per_energy, axis.per_energy[i] / k);
    set(quick.width, width);
    set(quick.shape, k);
    set(quick.log_peak, axis.log_peak[i]);
    // Bounds on where k (ln r + 1 - r), which is Chernoff's exponent of a tail, passes -depth.
    const double reach = std::sqrt(2 * depth / k);
    set(quick.lowest, std::max(1 - reach, std::exp(-1 - depth / k)) - width / 2);
    set(quick.highest, 1 + reach + depth / k + width / 2);
    set(quick.narrow_from,
        width * width * k < 1 ? 1.5 * width : std::numeric_limits<double>::infinity());
  }
  return quick;
}

NodeFloats rounded(const Mixture::Margin& margin) {
  NodeFloats values{};
  std::ranges::transform(margin.probability, values.begin(), [](double p) {
    return p > negligible_probability ? static_cast<float>(p) : 0;
  });
  return values;
}

}  // namespace

CellPosteriors::CellPosteriors(const Calibration& calibration, int last_column, int last_row)
    : mixture_(calibration.model), hits_(calibration.hits), energy_(calibration.energy) {
  const Model& model = calibration.model;
  if (!model.has_energy() || model.kernel.type != Kernel::Type::rotated_gamma) return;
  auto axes = std::make_unique<QuickAxes>();
  axes->exact = rotated_axes(model);
  axes->first = quick_axis(axes->exact.first, hits_.cell);
  axes->second = quick_axis(axes->exact.second, energy_.cell);
  for (std::size_t i = 0; i < node_count; ++i) {
    axes->weight[i] = static_cast<float>(Nodes::get().prior[i] * (1 - model.kernel.guard));
    axes->guard[i] = static_cast<float>(Nodes::get().prior[i] * model.kernel.guard);
  }
  axes_ = std::move(axes);
  columns_.reserve(static_cast<std::size_t>(last_column) + 1);
  rows_.reserve(static_cast<std::size_t>(last_row) + 1);
  for (int i = 0; i <= last_column; ++i)
    columns_.push_back(rounded(mixture_.hits_margin(hits_.cell_at(i))));
  for (int j = 0; j <= last_row; ++j)
    rows_.push_back(rounded(mixture_.energy_margin(energy_.cell_at(j))));
}

double CellPosteriors::quickly(int column, int row, float* posterior) const noexcept {
  if (!axes_ || column == 0 || row == 0) return 0;
  const float share = quick_posterior(*axes_, hits_.cell_at(column), energy_.cell_at(row),
                                      columns_[static_cast<std::size_t>(column)],
                                      rows_[static_cast<std::size_t>(row)], posterior);
  // Below this the terms that were left out would show.
  return share > 100 * negligible_probability ? share : 0;
}

}  // namespace centmon
