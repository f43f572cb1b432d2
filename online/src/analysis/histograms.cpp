#include <algorithm>
#include <numeric>

#include "analysis/period_analysis.hpp"

namespace centmon {
namespace {

/// Sums a table with `rows` entries to a column over one of its axes.
template <typename Number>
std::vector<Number> projection(const std::vector<Number>& table, std::size_t rows,
                               std::size_t keep) {
  std::vector<Number> sums(keep == 0 ? table.size() / rows : rows);
  for (std::size_t i = 0; i < table.size() / rows; ++i) {
    for (std::size_t j = 0; j < rows; ++j) sums[keep == 0 ? i : j] += table[i * rows + j];
  }
  return sums;
}

MonitorHistogram projection(const MonitorHistogram& plane, std::size_t keep, std::string name) {
  const std::size_t rows = plane.axes[1].entries();
  return {.name = std::move(name),
          .axes = {plane.axes[keep]},
          .counts = projection(plane.counts, rows, keep),
          .expected = projection(plane.expected, rows, keep),
          .inelastic = projection(plane.inelastic, rows, keep)};
}

}  // namespace

std::vector<MonitorHistogram> histograms_of(const Sums& sums, const Binning& binning,
                                            const ModelMap& map) {
  const std::vector<double>& recorded = map.hits_energy.recorded;
  const double collisions =
      static_cast<double>(sums.events()) / std::reduce(recorded.begin(), recorded.end());
  const auto scaled = [&](const std::vector<double>& probabilities) {
    std::vector<float> counts(probabilities.size());
    // Far tails are written as zero, which keeps JSON short.
    std::ranges::transform(probabilities, counts.begin(), [&](double probability) {
      return probability < 1e-12 ? 0.0F : static_cast<float>(probability * collisions);
    });
    return counts;
  };
  const auto make = [&](std::string name, std::vector<Axis> axes, const Counts& counts,
                        const BinProbabilities& probabilities) {
    return MonitorHistogram{std::move(name), std::move(axes), counts,
                            scaled(probabilities.recorded), scaled(probabilities.inelastic)};
  };
  MonitorHistogram plane =
      make("hits_energy", {binning.hits, binning.energy}, sums.hits_energy, map.hits_energy);
  MonitorHistogram b =
      make("b_per_class", {binning.classes, binning.b}, sums.b_per_class, map.b_per_class);

  std::vector<MonitorHistogram> all{projection(plane, 0, "hits")};
  if (binning.energy.bins > 0) {
    all.push_back(projection(plane, 1, "energy"));
    plane.inelastic.clear();
    all.push_back(std::move(plane));
  }
  all.push_back(projection(b, 0, "classes"));
  all.push_back(make("centrality", {binning.centrality}, sums.centrality, map.centrality));
  all.push_back(projection(b, 1, "b"));
  b.inelastic.clear();
  all.push_back(std::move(b));
  return all;
}

}  // namespace centmon
