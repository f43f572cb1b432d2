#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "centmon/core/cell_scale.hpp"
#include "centmon/core/classifier.hpp"

namespace centmon {

class CellPosteriors;

/// Posterior summaries and classes for every cell of the plane.
///
/// The plane is cut into square tiles of cells. Each tile keeps a lattice of exact points, and the
/// cells between them are interpolated. Most tiles need few points, so the table stays in the
/// processor's cache. Along the edges of the rotated Gammas, where the posterior moves by a
/// fermi within a few cells, a tile keeps every cell.
struct PosteriorTable {
  static constexpr int tile_bits = 6;
  static constexpr int tile_cells = 1 << tile_bits;

  /// The first five are in the order of `Result`'s members. `support` is positive inside the model.
  /// The rest are zero, which is a good event's status.
  enum Channel : std::uint8_t { centrality, b_mean, b_sigma, b_low, b_high, support };
  struct alignas(32) Point {
    std::array<float, 8> values;
  };

  struct Axis {
    CellScale scale;
    std::int32_t tiles = 1;

    [[nodiscard]] std::int32_t cells() const { return tiles * tile_cells; }
  };

  /// A class's score at the centre of the cell with the indices (i, j).
  struct Score {
    float per_i;
    float per_j;
    float constant;
  };

  /// A tile's entry: where its points start, and the binary logarithm of their spacing in cells.
  static constexpr std::int32_t pack(std::size_t first_point, int shift_n, int shift_e) {
    return static_cast<std::int32_t>(first_point << 6U) | shift_n << 3 | shift_e;
  }

  bool has_energy = false;
  Axis hits;
  Axis energy;
  std::vector<std::int32_t> tiles;
  std::vector<Point> points;
  std::vector<Score> scores;

  /// Sets the axes. `fill` does the rest.
  explicit PosteriorTable(const Calibration& calibration);
  void fill(const Calibration& calibration, const CellPosteriors& posteriors, int threads);

  void look_up(const float* n_hits, const float* e_sp, std::size_t count, Gains gains,
               Result* results) const noexcept;
};

}  // namespace centmon
