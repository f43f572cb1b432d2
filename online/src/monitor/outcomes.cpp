#include "monitor/outcomes.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "centmon/core/wide_vectors.hpp"

namespace centmon {
namespace {

std::int32_t cells_under(const Axis& axis, const Observable& observable) {
  constexpr double most = 2048;
  return static_cast<std::int32_t>(std::clamp(
      std::round(static_cast<double>(axis.bins) * axis.width / observable.cell), 1.0, most));
}

CENTMON_WIDE_VECTORS void find_cells(CellScale hits, CellScale energy, std::int32_t columns,
                                     std::int32_t rows, const float* n_hits, const float* e_sp,
                                     Gains gains, std::span<std::int32_t> cells) {
  const std::int32_t elsewhere = columns * rows;
  const auto last_i = static_cast<float>(columns);
  const auto last_j = static_cast<float>(rows);
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const float i = hits.position(n_hits[k], gains.n);
    const float j = energy.position(e_sp[k], gains.e);
    // NOLINTBEGIN(readability-implicit-bool-conversion): && would be a branch.
    const bool inside =
        (n_hits[k] >= 0) & (e_sp[k] >= 0) & (i >= 0) & (j >= 0) & (i < last_i) & (j < last_j);
    // NOLINTEND(readability-implicit-bool-conversion)
    const std::int32_t cell = static_cast<std::int32_t>(inside ? i : 0) * rows +
                              static_cast<std::int32_t>(inside ? j : 0);
    cells[k] = inside ? cell : elsewhere;
  }
}

}  // namespace

Outcomes::Outcomes(const Setup& setup)
    : classifier_(setup.classifier.after_corrections()),
      b_bins_per_fm_(static_cast<float>(1 / setup.binning.b.width)),
      b_bins_(static_cast<std::int32_t>(setup.binning.b.entries())),
      centrality_bins_per_percent_(static_cast<float>(1 / setup.binning.centrality.width)),
      centrality_bins_(static_cast<std::int32_t>(setup.binning.centrality.entries())),
      hits_(CellScale::of(setup.calibration().hits)),
      energy_(setup.calibration().model.has_energy() ? CellScale::of(setup.calibration().energy)
                                                     : CellScale{}),
      columns_(cells_under(setup.binning.hits, setup.calibration().hits)),
      rows_(cells_under(setup.binning.energy, setup.calibration().energy)),
      known_(static_cast<std::size_t>(columns_ * rows_) + 1) {}

Outcome Outcomes::of(const Result& result) const {
  // NaN, of a rejected event or a calibration without b, becomes 0 by this order of arguments.
  const auto bin = [](float position, std::int32_t bins) {
    return std::min(static_cast<std::int32_t>(std::max(0.0F, position)), bins - 1);
  };
  return {.class_and_b = static_cast<std::uint16_t>(result.centrality_class * b_bins_ +
                                                    bin(result.b_mean * b_bins_per_fm_, b_bins_)),
          .centrality_bin = static_cast<std::uint8_t>(
              bin(result.centrality * centrality_bins_per_percent_, centrality_bins_)),
          .code = static_cast<std::uint8_t>(static_cast<int>(result.status) + 1)};
}

Outcome* Outcomes::find(const float* n_hits, const float* e_sp, std::size_t count, Gains gains) {
  find_cells(hits_, energy_, columns_, rows_, n_hits, e_sp, gains, {cells_.data(), count});
  const Outcome* const known = known_.data();
  bool any_new = false;
  for (std::size_t k = 0; k < count; ++k) {
    const Outcome outcome = known[cells_[k]];
    found_[k] = outcome;
    any_new |= outcome.code == 0;
  }
  if (any_new) classify_new(n_hits, e_sp, count, gains);
  return found_.data();
}

void Outcomes::classify_new(const float* n_hits, const float* e_sp, std::size_t count,
                            Gains gains) {
  std::size_t size = 0;
  for (std::size_t k = 0; k < count; ++k) {
    new_n_hits_[size] = n_hits[k];
    new_e_sp_[size] = e_sp[k];
    size += found_[k].code == 0 ? 1 : 0;
  }
  classifier_.classify(new_n_hits_.data(), new_e_sp_.data(), size, new_results_.data(), gains);
  const Result* next = new_results_.data();
  for (std::size_t k = 0; k < count; ++k) {
    if (found_[k].code == 0) known_[static_cast<std::size_t>(cells_[k])] = found_[k] = of(*next++);
  }
  known_.back() = {};
}

}  // namespace centmon
