#include <algorithm>
#include <numeric>

#include "centmon/core/parallel.hpp"
#include "classes/class_scheme.hpp"
#include "sample/bins.hpp"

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

void add_participants(ClassScheme& scheme, const ClassMap& map,
                      const std::vector<SimulatedEvent>& events) {
  // Classes of recorded events take each simulated one as often as the trigger would.
  std::vector<double> kept(map.grid.columns());
  std::vector<double> inelastic(map.grid.columns());
  for (std::size_t bin = 0; bin < map.cells.size(); ++bin) {
    kept[bin / map.grid.rows()] += map.cells[bin].weight;
    inelastic[bin / map.grid.rows()] += map.cells[bin].share;
  }
  std::vector<SimulatedEvent> sums(scheme.classes.size(), {.weight = 0});
  for (const SimulatedEvent& event : events) {
    const std::size_t column = nearest_bin(map.grid.n_edges, event.n_hits);
    const ClassMap::Cell& cell =
        map.cells[column * map.grid.rows() + nearest_bin(map.grid.e_edges, event.e_sp)];
    if (cell.share == 0) continue;
    const double weight = event.weight * kept[column] / inelastic[column];
    SimulatedEvent& sum = sums[cell.centrality_class];
    sum.weight += weight;
    sum.n_part += weight * event.n_part;
    sum.n_coll += weight * event.n_coll;
  }
  for (std::size_t k = 0; k < sums.size(); ++k) {
    if (sums[k].n_part > 0) scheme.classes[k].n_part = sums[k].n_part / sums[k].weight;
    if (sums[k].n_coll > 0) scheme.classes[k].n_coll = sums[k].n_coll / sums[k].weight;
  }
}

}  // namespace centmon
