#include <algorithm>
#include <numeric>

#include "centmon/core/parallel.hpp"
#include "classes/class_scheme.hpp"

namespace centmon {

void scan_stripes(
    const Model& model, const Grid& grid, int threads,
    const std::function<void(std::size_t stripe, std::size_t bin, const NodeValues& joint)>& visit,
    const std::function<bool(std::size_t bin)>& wanted) {
  const Mixture mixture(model, Mixture::Precision::single);
  std::vector<Mixture::Margin> rows(grid.rows());
  parallel_for(threads, rows.size(),
               [&](std::size_t j) { rows[j] = mixture.energy_margin(grid.row(j)); });
  parallel_for(threads, stripe_count, [&](std::size_t stripe) {
    for (std::size_t i = stripe; i < grid.columns(); i += stripe_count) {
      const Mixture::Margin column = mixture.hits_margin(grid.column(i));
      for (std::size_t j = 0; j < rows.size(); ++j) {
        const std::size_t bin = i * rows.size() + j;
        if (!wanted || wanted(bin)) visit(stripe, bin, mixture.joint(column, rows[j]));
      }
    }
  });
}

ClassMap ClassMap::of(const Calibration& calibration, const RecordedData& data,
                      const FitOptions& options) {
  ClassMap map{.grid = integration_grid(calibration.model, calibration.hits, calibration.energy,
                                        calibration.data.grid),
               .shares = options.shares};
  map.cells.resize(map.grid.size());
  const std::vector<double> counts = data.histogram.rebinned(map.grid).counts;
  const NodeValues& c_b = Nodes::get().c_b;
  std::vector<double> inelastic(map.grid.size());
  scan_stripes(calibration.model, map.grid, options.threads,
               [&](std::size_t, std::size_t bin, const NodeValues& joint) {
                 const double share = std::reduce(joint.begin(), joint.end());
                 if (share < 1e-13) return;
                 inelastic[bin] = share;
                 map.cells[bin].recorded = counts[bin];
                 map.cells[bin].centrality =
                     100 * std::transform_reduce(joint.begin(), joint.end(), c_b.begin(), 0.0) /
                     share;
               });
  double recorded = 0;
  for (const Cell& cell : map.cells) recorded += cell.recorded;
  for (Cell& cell : map.cells) cell.recorded /= recorded;
  map.use_shares(inelastic);
  return map;
}

void ClassMap::use_shares(const std::vector<double>& inelastic) {
  const double total = std::reduce(inelastic.begin(), inelastic.end());
  for (std::size_t bin = 0; bin < cells.size(); ++bin) {
    Cell& cell = cells[bin];
    cell.share = inelastic[bin] / total;
    cell.weight = shares == ClassScheme::Shares::recorded ? cell.recorded : cell.share;
  }
}

}  // namespace centmon
