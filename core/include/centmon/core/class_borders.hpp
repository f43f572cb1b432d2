#pragma once

#include <array>
#include <vector>

#include "centmon/core/classifier.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Where the classes meet in the plane of hits and energy, for drawing. They are traced from what
/// the classifier answers, so they hold for every rule, and end where it rejects events.
struct ClassBorders {
  /// Short lines, each from (hits, energy) to (hits, energy). With one observable each is a cut,
  /// and its energies are 0.
  std::vector<std::array<float, 4>> segments;
  /// The middle of each class's area, where its name can stand. NaN if it has none in the range.
  std::vector<std::array<float, 2>> centres;

  /// Over the range of the calibration's data.
  static ClassBorders of(const Classifier& classifier);
};

}  // namespace centmon
