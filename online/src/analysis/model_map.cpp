#include "analysis/model_map.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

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

/// A few values spread over an interval, each the centre of a cell.
std::vector<float> probes(const Observable& observable, Interval range) {
  std::vector<float> values;
  for (const double fraction : {0.25, 0.75}) {
    values.push_back(
        static_cast<float>(observable.cell_of(range.low + fraction * range.width()).centre()));
  }
  return values;
}

}  // namespace

ModelMap::ModelMap(const Setup& setup) {
  const Calibration& calibration = setup.calibration();
  const Binning& binning = setup.binning;
  const Grid& coarse = calibration.data.grid;
  fine_ = integration_grid(calibration.model, calibration.hits, calibration.energy, coarse);
  const std::size_t stride = fine_.rows() + 1;
  cumulative_.assign((fine_.columns() + 1) * stride, 0);
  c_b_of_bin_.assign(coarse.size() * c_b_bins, 0);
  class_of_bin_.assign(coarse.size() * binning.classes.bins, 0);

  const auto coarse_bin = [&](std::size_t i, std::size_t j) -> std::optional<std::size_t> {
    const std::size_t column = binning.hits.entry_of(fine_.column(i).centre());
    const std::size_t row = binning.energy.entry_of(fine_.row(j).centre());
    if (column >= coarse.columns() || row >= coarse.rows()) return std::nullopt;
    return column * coarse.rows() + row;
  };
  // With pile-up these are the shares that give the recorded counts when divided by ε.
  std::vector<double> shares(fine_.size());
  const double single = calibration.pileup ? 1 - calibration.pileup->fraction : 1;
  if (calibration.pileup) {
    shares = calibration.pileup->shape.rebinned(fine_).counts;
    const double scale = (1 - single) * calibration.fit.parameter("epsilon").value;
    for (double& share : shares) share *= scale;
  }
  const Nodes& nodes = Nodes::get();
  Mixture(calibration.model)
      .scan(fine_, [&](std::size_t i, std::size_t j, const NodeValues& joint) {
        const double share = shares[i * fine_.rows() + j] +=
            single * std::reduce(joint.begin(), joint.end());
        double* corner = &cumulative_[(i + 1) * stride + j + 1];
        *corner = share + *(corner - 1) + *(corner - stride) - *(corner - stride - 1);
        const std::optional<std::size_t> bin = coarse_bin(i, j);
        if (!bin || share < 1e-14) return;
        float* const of_bin = &c_b_of_bin_[*bin * c_b_bins];
        for (std::size_t node = 0; node < node_count; ++node) {
          // A node is narrower than a bin of c_b, so it lies in at most two.
          const auto first = static_cast<std::size_t>(nodes.edges[node] * c_b_bins);
          const double inside =
              std::min(1.0, (static_cast<double>(first + 1) / c_b_bins - nodes.edges[node]) /
                                nodes.prior[node]);
          of_bin[first] += static_cast<float>(joint[node] * inside);
          of_bin[std::min(first + 1, c_b_bins - 1)] +=
              static_cast<float>(joint[node] * (1 - inside));
        }
      });

  const Sums layout = setup.empty_sums(0);
  const auto zeros = [](const Counts& like) {
    return Shares{std::vector<double>(like.size()), std::vector<double>(like.size())};
  };
  hits_energy = zeros(layout.hits_energy);
  b_per_class = zeros(layout.b_per_class);
  centrality = zeros(layout.centrality);
  const std::vector<double> turn_on =
      calibration_turn_on(calibration, probabilities({.n_edges = coarse.n_edges}, {}));
  for (std::size_t cell = 0; cell < shares.size(); ++cell) {
    const std::size_t i = cell / fine_.rows();
    const std::size_t j = cell % fine_.rows();
    const std::size_t column = binning.hits.entry_of(fine_.column(i).centre());
    const auto add = [&](Shares& to, std::size_t entry, double share) {
      to.inelastic[entry] += share;
      to.recorded[entry] += share * turn_on[column];
    };
    add(hits_energy,
        column * binning.energy.entries() + binning.energy.entry_of(fine_.row(j).centre()),
        shares[cell]);
    if (shares[cell] < 1e-14) continue;
    for (const float n_hits : probes(calibration.hits, fine_.column(i))) {
      for (const float e_sp : probes(calibration.energy, fine_.row(j))) {
        const Result r = setup.classifier.classify({std::max(n_hits, 0.0F), std::max(e_sp, 0.0F)});
        if (r.status != Status::ok) continue;
        const auto k = static_cast<std::size_t>(r.centrality_class);
        const std::size_t b_bin = std::isnan(r.b_mean) ? 0 : binning.b.entry_of(r.b_mean);
        add(b_per_class, k * binning.b.entries() + b_bin, shares[cell] / 4);
        add(centrality, binning.centrality.entry_of(r.centrality), shares[cell] / 4);
        if (const auto bin = coarse_bin(i, j))
          class_of_bin_[*bin * binning.classes.bins + k] += static_cast<float>(shares[cell]);
      }
    }
  }
  normalise(c_b_of_bin_, c_b_bins);
  normalise(class_of_bin_, binning.classes.bins);
}

std::vector<double> ModelMap::probabilities(const Grid& bins, Drift drift) const {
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
      const double* corner = &cumulative_[column.index * stride + row.index];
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

Histogram ModelMap::undrifted(const Histogram& counts, Drift drift) {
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
