#include "fit/smooth_misfit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "centmon/core/likelihood_fit.hpp"

namespace centmon {
namespace {

/// For each of `counts`, which of `groups` equal parts of their sum holds its middle.
std::vector<std::size_t> equal_groups(const std::vector<double>& counts, std::size_t groups) {
  const double per_group =
      std::max(std::reduce(counts.begin(), counts.end()), 1e-300) / static_cast<double>(groups);
  std::vector<std::size_t> result;
  double below = 0;
  for (const double count : counts) {
    result.push_back(
        std::min(groups - 1, static_cast<std::size_t>((below + count / 2) / per_group)));
    below += count;
  }
  return result;
}

}  // namespace

SmoothMisfit SmoothMisfit::of(const Histogram& observed, const std::vector<double>& expected,
                              const std::vector<double>& variances_per_count,
                              double simulation_per_count) {
  const std::size_t rows = observed.grid.rows();
  const std::size_t bands = rows > 1 ? 6 : 12;
  const std::size_t parts = rows > 1 ? 3 : 1;
  // Bands of hits, each cut at its own quantiles of the energy.
  const std::vector<std::size_t> band_of =
      equal_groups(Histogram{observed.grid, expected}.column_sums(), bands);
  std::vector profiles(bands, std::vector<double>(rows));
  for (std::size_t bin = 0; bin < expected.size(); ++bin)
    profiles[band_of[bin / rows]][bin % rows] += expected[bin];
  std::vector<std::vector<std::size_t>> part_of(bands);
  std::ranges::transform(profiles, part_of.begin(),
                         [&](const auto& profile) { return equal_groups(profile, parts); });

  std::vector<double> data(bands * parts);
  std::vector<double> model(data.size());
  std::vector<double> per_count(data.size());
  for (std::size_t bin = 0; bin < expected.size(); ++bin) {
    const std::size_t band = band_of[bin / rows];
    const std::size_t wide = band * parts + part_of[band][bin % rows];
    data[wide] += observed.counts[bin];
    model[wide] += expected[bin];
    per_count[wide] += expected[bin] * (variances_per_count[bin] + simulation_per_count);
  }
  for (std::size_t i = 0; i < data.size(); ++i)
    per_count[i] = model[i] > 0 ? per_count[i] / model[i] : 1;
  const Agreement agreement = Agreement::of_weighted(data, model, per_count);
  // The cube root of χ² is nearly normal (Wilson and Hilferty, PNAS 17 (1931) 684).
  const double bins = std::max(agreement.bins, 1);
  const double variance = 2 / (9 * bins);
  return {agreement.misplaced_share,
          (std::cbrt(agreement.chi2 / bins) - 1 + variance) / std::sqrt(variance)};
}

}  // namespace centmon
