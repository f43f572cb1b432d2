#pragma once

#include "centmon/core/observable.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// How the classifier finds a value's cell: in single precision, in this order of operations.
/// Events whose positions have the same whole parts get the same result.
struct CellScale {
  float low = 0;
  float cells_per_unit = 0;

  static CellScale of(const Observable& observable) {
    return {static_cast<float>(observable.low), static_cast<float>(1 / observable.cell)};
  }

  [[nodiscard]] float position(float value, float gain) const {
    return (value / gain - low) * cells_per_unit;
  }
};

}  // namespace centmon
