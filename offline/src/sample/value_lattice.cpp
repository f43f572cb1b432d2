#include <algorithm>
#include <cmath>
#include <numeric>

#include "centmon/offline/recorded_data.hpp"

namespace centmon {
namespace {

/// Values may be off their lattice by this fraction of a step: scaled ones are rounded when
/// printed.
constexpr double tolerance = 0.12;

/// The step that the gaps near whole multiples of `guess` give.
double refined_step(const std::vector<double>& gaps, double guess) {
  for (const double longest : {2.5, 8.5, 64.5}) {
    double length = 0;
    double steps = 0;
    for (const double gap : gaps) {
      if (gap > longest * guess) continue;
      length += gap;
      steps += std::round(gap / guess);
    }
    guess = length / steps;
  }
  return guess;
}

/// `value` with as few digits as keep it within `slack`: 0.25, and not 0.25000003.
double shortest_within(double value, double slack) {
  for (int digits = 0; digits < 14; ++digits) {
    const double scale = std::pow(10.0, digits);
    const double rounded = std::round(value * scale) / scale;
    if (std::abs(rounded - value) <= slack) return rounded;
  }
  return value;
}

}  // namespace

ValueLattice ValueLattice::of(std::vector<double> values) {
  if (!std::ranges::is_sorted(values)) std::ranges::sort(values);
  // The sparse top and any wild events say little about the step, and zero may be a threshold's.
  values.resize(values.size() - values.size() / 20);
  std::erase(values, 0.0);
  if (values.empty()) return {};
  const std::size_t events = values.size();
  const double noise = 1e-6 * values.back();
  const auto repeats =
      std::ranges::unique(values, [&](double a, double b) { return b - a < noise; });
  values.erase(repeats.begin(), repeats.end());
  // Where few values repeat, any step is too fine to matter.
  if (values.size() < 3 || values.size() > events * 9 / 10) return {};

  std::vector<double> gaps(values.size());
  std::adjacent_difference(values.begin(), values.end(), gaps.begin());
  gaps.erase(gaps.begin());
  std::ranges::sort(gaps);
  const double span = values.back() - values.front();
  double step = refined_step(gaps, gaps[gaps.size() / 10]);
  step = shortest_within(step, step * std::max(1e-7, tolerance / 4 * step / span));

  const auto on_lattice = [&](double origin) {
    const auto count = std::ranges::count_if(values, [&](double value) {
      return std::abs(std::remainder(value - origin, step)) < tolerance * step;
    });
    return static_cast<double>(count) > 0.95 * static_cast<double>(values.size());
  };
  for (const double origin : {0.0, step / 2, std::fmod(values[values.size() / 2], step)}) {
    if (on_lattice(origin)) return {.step = step, .origin = origin};
  }
  return {};
}

}  // namespace centmon
