#pragma once

#include <limits>
#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/core/nodes.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Ranges of hits and energy, in the data's units. Both ends are inside.
struct Rectangle {
  Interval n_hits{0, std::numeric_limits<double>::infinity()};
  Interval e_sp{0, std::numeric_limits<double>::infinity()};
};

/// P(b) of the inelastic collisions in a rectangle: Idrisov et al., equations (13) and (15).
struct RectanglePosterior {
  Rectangle rectangle;
  /// Its `probability` is that of an inelastic collision to lie in the rectangle.
  PosteriorSummary summary;
  std::vector<double> b_edges;
  std::vector<double> b_probability;
};

/// Throws `InputError` if a range runs backwards, or if the model has no events there.
RectanglePosterior rectangle_posterior(const Calibration& calibration, const Rectangle& rectangle);

}  // namespace centmon
