#pragma once

#include <vector>

#include "centmon/core/classifier.hpp"

namespace centmon {

/// Straight lines between points with rising x, and the end values outside.
class Polyline {
 public:
  Polyline(const std::vector<double>& x, const std::vector<double>& y);

  /// Below a point's x, a rising line stays below its y, whatever the rounding.
  [[nodiscard]] float operator()(float at) const noexcept;

 private:
  struct Piece {
    float x;
    float y;
    float slope;
    float top;
  };
  /// The first piece that each of these equal ranges of x can lie on.
  static constexpr std::size_t ranges = 2048;

  std::vector<Piece> pieces_;
  std::vector<std::uint16_t> first_pieces_;
  float ranges_per_unit_;
};

/// What `Extended` needs beside a `Result`.
class Extension {
 public:
  explicit Extension(const Calibration& calibration);

  /// `n_hits` is corrected, and divided by any gain.
  [[nodiscard]] Extended of(const Result& result, float n_hits) const noexcept;

 private:
  Polyline percentile_;
  Polyline efficiency_;
};

}  // namespace centmon
