#include "classify/cell_posteriors.hpp"

#include "kernels/kernel.hpp"

namespace centmon {

CellPosteriors::CellPosteriors(const Calibration& calibration, int last_column, int last_row)
    : mixture_(calibration.model),
      quick_(calibration.model, Mixture::Precision::single),
      hits_(calibration.hits),
      energy_(calibration.energy) {
  if (!quick_.has_quick_posterior()) return;
  columns_.reserve(static_cast<std::size_t>(last_column) + 1);
  rows_.reserve(static_cast<std::size_t>(last_row) + 1);
  for (int i = 0; i <= last_column; ++i)
    columns_.push_back(quick_.hits_margin(hits_.cell_at(i)).rounded);
  for (int j = 0; j <= last_row; ++j)
    rows_.push_back(quick_.energy_margin(energy_.cell_at(j)).rounded);
}

double CellPosteriors::quickly(int column, int row, float* posterior) const noexcept {
  if (columns_.empty()) return 0;
  const float probability = quick_.quick_posterior(hits_.cell_at(column), energy_.cell_at(row),
                                                   columns_[static_cast<std::size_t>(column)],
                                                   rows_[static_cast<std::size_t>(row)], posterior);
  // Below this the terms that were left out would show.
  return probability > 100 * negligible_probability ? probability : 0;
}

}  // namespace centmon
