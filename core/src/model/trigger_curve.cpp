#include <algorithm>
#include <cmath>
#include <numbers>

#include "centmon/core/calibration.hpp"

namespace centmon {

double TriggerCurve::operator()(double n_hits) const {
  const double score = offset + slope * std::sqrt(std::max(n_hits, 0.0));
  return plateau * std::erfc(-score / std::numbers::sqrt2) / 2;
}

}  // namespace centmon
