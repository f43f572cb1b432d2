#include "monitor/outcomes.hpp"

#include <algorithm>
#include <bit>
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

/// False if any outcome is not known yet.
CENTMON_WIDE_VECTORS bool find_known(const Outcomes::Strip* strips, const Outcome* known,
                                     std::span<const std::int32_t> cells, Outcome* found) {
  // In two passes, as the processor then has more of the cache's misses under way at once.
  std::array<std::uint32_t, Outcomes::chunk> places;  // NOLINT(*-member-init): it is filled first.
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const auto cell = static_cast<std::uint32_t>(cells[k]);
    const Outcomes::Strip strip = strips[cell / Outcomes::Strip::cells];
    // The changes up to this cell stay in the word, and the later ones fall out.
    places[k] = strip.first + static_cast<std::uint32_t>(
                                  std::popcount(strip.changes << (~cell % Outcomes::Strip::cells)));
  }
  std::uint32_t least = UINT32_MAX;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    found[k] = known[places[k]];
    least = std::min(least, places[k]);
  }
  return least > 0;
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
      rows_((cells_under(setup.binning.energy, setup.calibration().energy) + Strip::cells - 1) /
            Strip::cells * Strip::cells),
      strips_(static_cast<std::size_t>(columns_ * rows_ / Strip::cells) + 1) {
  known_.reserve(strips_.size() * Strip::cells);
  known_.emplace_back();
}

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
  const std::span cells(cells_.data(), count);
  find_cells(hits_, energy_, columns_, rows_, n_hits, e_sp, gains, cells);
  if (!find_known(strips_.data(), known_.data(), cells, found_.data()))
    find_new(n_hits, e_sp, count, gains);
  return found_.data();
}

void Outcomes::learn(std::int32_t strip) {
  const auto middle = [](CellScale scale, std::int32_t cell) {
    return scale.cells_per_unit > 0 ? std::max(0.0F, scale.low + (static_cast<float>(cell) + 0.5F) /
                                                                     scale.cells_per_unit)
                                    : 0;
  };
  std::array<float, Strip::cells> n_hits{};
  std::array<float, Strip::cells> e_sp{};
  std::array<Result, Strip::cells> results{};
  n_hits.fill(middle(hits_, strip * Strip::cells / rows_));
  for (std::int32_t row = strip * Strip::cells % rows_; float& value : e_sp)
    value = middle(energy_, row++);
  classifier_.classify(n_hits.data(), e_sp.data(), results.size(), results.data());
  Strip& learnt = strips_[static_cast<std::size_t>(strip)];
  learnt.first = static_cast<std::uint32_t>(known_.size());
  known_.push_back(of(results[0]));
  for (std::size_t i = 1; i < results.size(); ++i) {
    if (of(results[i]) == known_.back()) continue;
    known_.push_back(of(results[i]));
    learnt.changes |= 1U << i;
  }
}

void Outcomes::find_new(const float* n_hits, const float* e_sp, std::size_t count, Gains gains) {
  for (std::size_t k = 0; k < count; ++k) {
    if (found_[k].code != 0) continue;
    const std::int32_t strip = cells_[k] / Strip::cells;
    if (strip == std::ssize(strips_) - 1) {
      found_[k] = of(classifier_.classify({n_hits[k], e_sp[k]}, gains));
      continue;
    }
    if (strips_[static_cast<std::size_t>(strip)].first == 0) learn(strip);
    find_known(strips_.data(), known_.data(), {&cells_[k], 1}, &found_[k]);
  }
}

}  // namespace centmon
