#pragma once

#include <vector>

#include "centmon/core/classifier.hpp"

namespace centmon {

/// Straight lines between points with rising x, and the end values outside.
class Polyline {
 public:
  Polyline(const std::vector<double>& x, const std::vector<double>& y);

  /// Replaces each of the values by the line's there. Below a point's x, a rising line stays below
  /// its y, whatever the rounding.
  void apply(float* values, std::size_t count) const noexcept;

  static constexpr std::size_t most_values = 256;

  /// Equal ranges of x.
  struct Ranges {
    static constexpr std::int32_t count = 2048;

    float low = 0;
    float high = 0;
    float per_unit = 0;

    /// It never falls as x rises.
    [[nodiscard]] std::int32_t of(float x) const {
      return static_cast<std::int32_t>((x - low) * per_unit);
    }
  };

  struct Piece {
    float x;
    float y;
    float slope;
    float top;
  };

 private:
  Ranges ranges_;
  std::vector<Piece> pieces_;
  /// The first piece that each range can lie on.
  std::vector<std::uint16_t> first_pieces_;
};

/// What `Extended` needs beside a `Result`.
class Extension {
 public:
  explicit Extension(const Calibration& calibration);

  /// `n_hits` are corrected, but not yet divided by `gain`.
  void fill(const Result* results, const float* n_hits, float gain, std::size_t count,
            Extended* extended) const noexcept;

 private:
  Polyline percentile_;
  Polyline efficiency_;
};

}  // namespace centmon
