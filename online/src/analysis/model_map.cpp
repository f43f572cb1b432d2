#include "analysis/model_map.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "centmon/core/mixture.hpp"

namespace centmon {
namespace {

/// Where an edge falls among finer edges.
struct Position {
  std::size_t index;
  double fraction;
};

std::vector<Position> positions(const std::vector<double>& fine, const std::vector<double>& edges,
                                double gain) {
  std::vector<Position> result;
  result.reserve(edges.size());
  for (const double edge : edges) {
    const double at = edge <= 0 ? fine.front() : std::min(edge / gain, fine.back());
    const auto above = std::upper_bound(fine.begin() + 1, fine.end() - 1, at);
    result.push_back({static_cast<std::size_t>(above - fine.begin()) - 1,
                      (at - *(above - 1)) / (*above - *(above - 1))});
  }
  return result;
}

/// Turns each bin's `width` entries into shares of their sum.
void normalise(std::vector<float>& table, std::size_t width) {
  for (auto row = table.begin(); row != table.end(); row += static_cast<std::ptrdiff_t>(width)) {
    const auto end = row + static_cast<std::ptrdiff_t>(width);
    const float sum = std::reduce(row, end);
    if (sum > 0) std::for_each(row, end, [&](float& value) { value /= sum; });
  }
}

std::vector<double> spread(const Histogram& counts, const std::vector<float>& table) {
  std::vector<double> sums(table.size() / counts.counts.size());
  for (std::size_t bin = 0; bin < counts.counts.size(); ++bin) {
    if (counts.counts[bin] == 0) continue;
    for (std::size_t k = 0; k < sums.size(); ++k)
      sums[k] += counts.counts[bin] * table[bin * sums.size() + k];
  }
  return sums;
}

/// The trigger's efficiency in each column, as the calibration's data show it: 1 within the anchor.
std::vector<double> calibration_turn_on(const Calibration& calibration,
                                        const std::vector<double>& model) {
  const std::vector<double> data = calibration.data.column_sums();
  const double total = calibration.data.total() / calibration.fit.parameter("epsilon").value;
  std::vector<double> efficiency(data.size() + 1, 1);
  const std::optional<double>& upper = calibration.fit.upper_anchor;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Interval column = calibration.data.grid.column(i);
    const bool lossy = upper ? column.low >= *upper : column.high <= calibration.fit.anchor;
    if (lossy && model[i] > 0) efficiency[i] = data[i] / (total * model[i]);
  }
  if (upper) efficiency.back() = 0;
  return efficiency;
}

/// The results of four events that are spread over a bin.
std::array<Result, 4> probe(const Classifier& classifier, Interval n, Interval e) {
  const auto at = [](Interval range, double fraction) {
    return static_cast<float>(std::max(0.0, range.low + fraction * range.width()));
  };
  const std::array n_hits{at(n, 0.26), at(n, 0.26), at(n, 0.74), at(n, 0.74)};
  const std::array e_sp{at(e, 0.26), at(e, 0.74), at(e, 0.26), at(e, 0.74)};
  std::array<Result, 4> results{};
  classifier.classify(n_hits.data(), e_sp.data(), results.size(), results.data());
  return results;
}

std::vector<double> cumulated(const std::vector<double>& of_cells, const Grid& grid) {
  const std::size_t stride = grid.rows() + 1;
  std::vector<double> sums((grid.columns() + 1) * stride);
  for (std::size_t cell = 0; cell < of_cells.size(); ++cell) {
    double* corner = &sums[(cell / grid.rows() + 1) * stride + cell % grid.rows() + 1];
    *corner = of_cells[cell] + *(corner - 1) + *(corner - stride) - *(corner - stride - 1);
  }
  return sums;
}

/// Adds a distribution over the nodes to equal bins of c_b.
void add_by_c_b(const NodeValues& joint, float* bins) {
  constexpr std::size_t count = ModelMap::c_b_bins;
  const Nodes& nodes = Nodes::get();
  std::size_t node = 0;
  double carried = 0;
  for (std::size_t bin = 0; bin < count; ++bin) {
    const double end = static_cast<double>(bin + 1) / count;
    double sum = std::exchange(carried, 0);
    for (; node < node_count && nodes.edges[node] < end; ++node) sum += joint[node];
    // A node is narrower than a bin, so only the last one reaches into the next.
    carried = joint[node - 1] * std::max(0.0, nodes.edges[node] - end) / nodes.prior[node - 1];
    bins[bin] = static_cast<float>(sum - carried);
  }
}

}  // namespace

ModelMap::ModelMap(const Setup& setup) {
  const Calibration& calibration = setup.calibration();
  const Binning& binning = setup.binning;
  const Grid& coarse = calibration.data.grid;
  fine_ = integration_grid(calibration.model, calibration.hits, calibration.energy, coarse);
  c_b_of_bin_.assign(coarse.size() * c_b_bins, 0);
  class_of_bin_.assign(coarse.size() * binning.classes.bins, 0);

  std::vector<std::size_t> column_of(fine_.columns());
  std::vector<std::size_t> row_of(fine_.rows());
  for (std::size_t i = 0; i < column_of.size(); ++i)
    column_of[i] = binning.hits.entry_of(fine_.column(i).centre());
  for (std::size_t j = 0; j < row_of.size(); ++j)
    row_of[j] = binning.energy.entry_of(fine_.row(j).centre());
  const auto coarse_bin = [&](std::size_t i, std::size_t j) -> std::optional<std::size_t> {
    const std::size_t column = column_of[i];
    const std::size_t row = row_of[j];
    if (column >= coarse.columns() || row >= coarse.rows()) return std::nullopt;
    return column * coarse.rows() + row;
  };
  std::vector<double> of_cells(fine_.size());
  // The nodes' sums for the monitor's bins of one column, which are shared out when it is complete.
  std::vector<NodeValues> of_rows(coarse.rows());
  Mixture(calibration.model, Mixture::Precision::single)
      .scan(fine_, [&](std::size_t i, std::size_t j, const NodeValues& joint) {
        of_cells[i * fine_.rows() + j] = std::reduce(joint.begin(), joint.end());
        const std::optional<std::size_t> bin = coarse_bin(i, j);
        if (!bin) return;
        NodeValues& sum = of_rows[*bin % coarse.rows()];
        std::ranges::transform(sum, joint, sum.begin(), std::plus{});
        const bool more_follow = (i + 1 < fine_.columns() && coarse_bin(i + 1, j) == bin) ||
                                 (j + 1 < fine_.rows() && coarse_bin(i, j + 1) == bin);
        if (more_follow) return;
        add_by_c_b(std::exchange(sum, {}), &c_b_of_bin_[*bin * c_b_bins]);
      });
  cumulative_ = cumulated(of_cells, fine_);
  if (calibration.pileup) {
    const std::vector<double> pairs = calibration.pileup->shape.rebinned(fine_).counts;
    pileup_ = cumulated(pairs, fine_);
    // From here on, the probabilities that give the recorded counts when divided by ε.
    const double fraction = calibration.pileup->fraction;
    const double scale = fraction * calibration.fit.parameter("epsilon").value;
    for (std::size_t cell = 0; cell < of_cells.size(); ++cell)
      of_cells[cell] = (1 - fraction) * of_cells[cell] + scale * pairs[cell];
  }

  const Sums layout = setup.empty_sums(0);
  const auto zeros = [](const Counts& like) {
    return BinProbabilities{std::vector<double>(like.size()), std::vector<double>(like.size())};
  };
  hits_energy = zeros(layout.hits_energy);
  b_per_class = zeros(layout.b_per_class);
  centrality = zeros(layout.centrality);
  const std::vector<double> turn_on = calibration_turn_on(
      calibration, probabilities_in(cumulated(of_cells, fine_), {.n_edges = coarse.n_edges}, {}));
  for (std::size_t cell = 0; cell < of_cells.size(); ++cell) {
    const std::size_t i = cell / fine_.rows();
    const std::size_t j = cell % fine_.rows();
    const std::size_t column = column_of[i];
    const auto add = [&](BinProbabilities& to, std::size_t entry, double probability) {
      to.inelastic[entry] += probability;
      to.recorded[entry] += probability * turn_on[column];
    };
    add(hits_energy, column * binning.energy.entries() + row_of[j], of_cells[cell]);
    if (of_cells[cell] < 1e-14) continue;
    for (const Result& r :
         probe(setup.classifier.after_corrections(), fine_.column(i), fine_.row(j))) {
      if (r.status != Status::ok) continue;
      const auto k = static_cast<std::size_t>(r.centrality_class);
      const std::size_t b_bin = std::isnan(r.b_mean) ? 0 : binning.b.entry_of(r.b_mean);
      add(b_per_class, k * binning.b.entries() + b_bin, of_cells[cell] / 4);
      add(centrality, binning.centrality.entry_of(r.centrality), of_cells[cell] / 4);
      if (const auto bin = coarse_bin(i, j))
        class_of_bin_[*bin * binning.classes.bins + k] += static_cast<float>(of_cells[cell]);
    }
  }
  normalise(c_b_of_bin_, c_b_bins);
  normalise(class_of_bin_, binning.classes.bins);
}

std::vector<double> ModelMap::probabilities_in(const std::vector<double>& cumulative,
                                               const Grid& bins, Gains drift) const {
  const std::size_t stride = fine_.rows() + 1;
  const std::vector<Position> rows = bins.e_edges.empty()
                                         ? std::vector<Position>{{0, 0}, {fine_.rows() - 1, 1}}
                                         : positions(fine_.e_edges, bins.e_edges, drift.e);
  std::vector<double> result;
  result.reserve(bins.size());
  std::vector<double> left;
  std::vector<double> right(rows.size());
  for (const Position& column : positions(fine_.n_edges, bins.n_edges, drift.n)) {
    std::ranges::transform(rows, right.begin(), [&](const Position& row) {
      const double* corner = &cumulative[column.index * stride + row.index];
      const double near = corner[0] + row.fraction * (corner[1] - corner[0]);
      const double far = corner[stride] + row.fraction * (corner[stride + 1] - corner[stride]);
      return near + column.fraction * (far - near);
    });
    for (std::size_t j = 0; j + 1 < left.size(); ++j) {
      result.push_back(std::max(0.0, right[j + 1] - right[j] - left[j + 1] + left[j]));
    }
    left = right;
  }
  return result;
}

Histogram ModelMap::undrifted(const Histogram& counts, Gains drift) {
  Histogram stretched = counts;
  const auto divide = [](std::vector<double>& edges, double gain) {
    for (std::size_t i = 1; i < edges.size(); ++i) edges[i] /= gain;
  };
  divide(stretched.grid.n_edges, drift.n);
  divide(stretched.grid.e_edges, drift.e);
  return stretched.rebinned(counts.grid);
}

std::vector<double> ModelMap::by_c_b(const Histogram& undrifted) const {
  return spread(undrifted, c_b_of_bin_);
}

std::vector<double> ModelMap::by_class(const Histogram& undrifted) const {
  return spread(undrifted, class_of_bin_);
}

}  // namespace centmon
