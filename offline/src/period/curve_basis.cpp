#include "period/curve_basis.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "period/corrected_events.hpp"
#include "sample/bins.hpp"

namespace centmon {
namespace {

constexpr std::size_t points = 65;

}  // namespace

CurveBasis::CurveBasis(const RunPeriod& period, std::size_t column)
    : name_(period.options.correct[column]), shares_(points) {
  std::vector<std::pair<double, double>> values;
  for (const auto& [number, sample] : even_selection(period, 200'000)) {
    for (const RunPeriod::Event& event : sample.events)
      values.emplace_back(event.columns[column], event.weight * static_cast<double>(sample.stride));
  }
  std::ranges::sort(values);
  // A few wild values must not stretch the range.
  low_ = values[values.size() / 500].first;
  high_ = values[values.size() - 1 - values.size() / 500].first;
  if (!(high_ > low_))
    throw InputError("nearly all events have the same " + name_ +
                     ", so there is no curve to fit against it");
  for (std::size_t i = 0; i <= bins; ++i)
    bin_edges_.push_back(values[i * (values.size() - 1) / bins].first);
  double total = 0;
  for (const auto& [x, weight] : values) {
    shares_[static_cast<std::size_t>(
        std::lround((points - 1) * std::clamp((x - low_) / (high_ - low_), 0.0, 1.0)))] += weight;
    total += weight;
  }
  for (double& share : shares_) share /= total;
}

void CurveBasis::evaluate(double x, double* out) const {
  const double u = std::clamp(2 * (x - low_) / (high_ - low_) - 1, -1.0, 1.0);
  out[0] = u;
  out[1] = 2 * u * u - 1;
  for (std::size_t k = 2; k < terms; ++k) out[k] = 2 * u * out[k - 1] - out[k - 2];
}

std::vector<double> CurveBasis::gains(const double* coefficients) const {
  std::vector<double> result;
  for (std::size_t i = 0; i < points; ++i) {
    std::array<double, terms> basis{};
    evaluate(std::lerp(low_, high_, static_cast<double>(i) / (points - 1)), basis.data());
    result.push_back(std::exp(std::inner_product(basis.begin(), basis.end(), coefficients, 0.0)));
  }
  const double mean = std::inner_product(result.begin(), result.end(), shares_.begin(), 0.0);
  for (double& gain : result) gain /= mean;
  return result;
}

GainCurve CurveBasis::flat_curve() const {
  return {name_, low_, high_, std::vector<double>(points, 1), std::vector<double>(points, 1)};
}

std::size_t CurveBasis::bin_of(double x) const { return nearest_bin(bin_edges_, x); }

}  // namespace centmon
