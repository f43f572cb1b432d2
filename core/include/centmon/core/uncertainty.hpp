#pragma once

#include <cmath>

namespace [[gnu::visibility("default")]] centmon {

/// Standard deviations by their source. A source that does not apply is 0.
struct Uncertainty {
  double data = 0;        ///< The number of recorded events, and an outside value's error.
  double simulation = 0;  ///< The number of simulated events.
  double anchor = 0;      ///< How far the value moves when the anchor is tightened.
  double generator = 0;   ///< How far it moves with the other simulations.
  double model = 0;       ///< What no single simulation shows: that it is not the data's.

  [[nodiscard]] double statistical() const { return std::hypot(data, simulation); }
  [[nodiscard]] double total() const {
    return std::hypot(std::hypot(statistical(), anchor, generator), model);
  }
};

}  // namespace centmon
