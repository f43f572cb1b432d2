#include "centmon/core/histogram.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

namespace centmon {
namespace {

/// Edges that differ by less than this fraction of a bin are the same edge, computed in two ways.
constexpr double edge_tolerance = 1e-6;

std::optional<std::size_t> bin_of(const std::vector<double>& edges, double value) {
  if (edges.empty()) return 0;
  if (!(value >= edges.front() && value < edges.back())) return std::nullopt;
  // Most axes are regular, and there the guess is right.
  const auto guess =
      static_cast<std::size_t>((value - edges.front()) / (edges.back() - edges.front()) *
                               static_cast<double>(edges.size() - 1));
  if (guess + 1 < edges.size() && edges[guess] <= value && value < edges[guess + 1]) return guess;
  return static_cast<std::size_t>(std::ranges::upper_bound(edges, value) - edges.begin()) - 1;
}

struct Overlap {
  std::size_t from;
  std::size_t to;
  double share;
};

std::vector<Overlap> overlaps(const std::vector<double>& from, const std::vector<double>& to) {
  std::vector<Overlap> found;
  if (to.empty()) {
    for (std::size_t i = 0; i + 1 < std::max<std::size_t>(from.size(), 2); ++i) {
      found.push_back({i, 0, 1});
    }
    return found;
  }
  for (std::size_t i = 0, j = 0; i + 1 < from.size() && j + 1 < to.size();) {
    const double common = std::min(from[i + 1], to[j + 1]) - std::max(from[i], to[j]);
    const double share = common / (from[i + 1] - from[i]);
    if (share > edge_tolerance) found.push_back({i, j, share > 1 - edge_tolerance ? 1 : share});
    ++(from[i + 1] < to[j + 1] ? i : j);
  }
  return found;
}

}  // namespace

Histogram Histogram::empty(Grid grid) {
  std::vector<double> zeros(grid.size());
  return {.grid = std::move(grid), .counts = std::move(zeros)};
}

void Histogram::fill(double n_hits, double e_sp, double weight) {
  const auto column = bin_of(grid.n_edges, n_hits);
  const auto row = bin_of(grid.e_edges, e_sp);
  if (!column || !row) {
    outside += weight;
    return;
  }
  if (weight != 1 && variances.empty()) variances = counts;
  const std::size_t bin = *column * grid.rows() + *row;
  counts[bin] += weight;
  if (!variances.empty()) variances[bin] += weight * weight;
}

void Histogram::add(const Histogram& other) {
  if (variances.empty() && !other.variances.empty()) variances = counts;
  for (std::size_t bin = 0; bin < variances.size(); ++bin) variances[bin] += other.variance(bin);
  std::ranges::transform(counts, other.counts, counts.begin(), std::plus{});
  outside += other.outside;
}

std::vector<double> Histogram::variances_per_count() const {
  // The wider estimate counts as this many events of the narrower one.
  constexpr double borrowed = 5;
  const auto blend = [](double variance, double count, double wider) {
    return (variance + borrowed * wider * wider) / (count + borrowed * wider);
  };
  std::vector<double> result(counts.size(), 1);
  const double sum = std::reduce(counts.begin(), counts.end());
  if (variances.empty() || !(sum > 0)) return result;
  const std::vector<double> column_counts = column_sums();
  const std::vector<double> column_variances = Histogram{grid, variances}.column_sums();
  // An empty column takes the last one's.
  double of_column = std::reduce(variances.begin(), variances.end()) / sum;
  for (std::size_t i = 0; i < grid.columns(); ++i) {
    if (column_counts[i] > 0 && column_variances[i] > 0)
      of_column = column_variances[i] / column_counts[i];
    for (std::size_t bin = i * grid.rows(); bin < (i + 1) * grid.rows(); ++bin) {
      result[bin] = blend(variances[bin], counts[bin], of_column);
    }
  }
  return result;
}

double Histogram::total() const { return std::accumulate(counts.begin(), counts.end(), outside); }

std::vector<double> Histogram::column_sums() const {
  std::vector<double> sums(grid.columns());
  for (std::size_t bin = 0; bin < counts.size(); ++bin) sums[bin / grid.rows()] += counts[bin];
  return sums;
}

std::vector<double> Histogram::row_sums() const {
  std::vector<double> sums(grid.rows());
  for (std::size_t bin = 0; bin < counts.size(); ++bin) sums[bin % grid.rows()] += counts[bin];
  return sums;
}

Histogram Histogram::rebinned(Grid onto) const {
  Histogram result = empty(std::move(onto));
  if (result.counts.empty() || counts.empty()) {
    result.outside = total();
    return result;
  }
  const auto rows = overlaps(grid.e_edges, result.grid.e_edges);
  const auto columns = overlaps(grid.n_edges, result.grid.n_edges);
  const auto shared_out = [&](const std::vector<double>& values) {
    std::vector<double> sums(result.grid.size());
    for (const Overlap& column : columns) {
      const double* from = &values[column.from * grid.rows()];
      double* to = &sums[column.to * result.grid.rows()];
      for (const Overlap& row : rows) to[row.to] += column.share * row.share * from[row.from];
    }
    return sums;
  };
  result.counts = shared_out(counts);
  result.outside = std::max(0.0, total() - result.total());
  if (!variances.empty()) result.variances = shared_out(variances);
  return result;
}

std::vector<double> regular_edges(double low, double width, std::size_t bins) {
  std::vector<double> edges(bins + 1);
  for (std::size_t i = 0; i <= bins; ++i) edges[i] = low + static_cast<double>(i) * width;
  return edges;
}

double histogram_quantile(const std::vector<double>& edges, const std::vector<double>& counts,
                          double probability) {
  double missing = probability * std::accumulate(counts.begin(), counts.end(), 0.0);
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] > 0 && counts[i] >= missing) {
      return edges[i] + (edges[i + 1] - edges[i]) * missing / counts[i];
    }
    missing -= counts[i];
  }
  return edges.back();
}

std::vector<double> coarser_edges(const std::vector<double>& edges, double from, double to,
                                  double width) {
  const double slack = edge_tolerance * width;
  std::vector<double> kept;
  double last = from;
  for (const double edge : edges) {
    if (edge < from - slack || edge > to + slack) continue;
    if (kept.empty() || edge - kept.back() >= width - slack) kept.push_back(edge);
    last = edge;
  }
  if (!kept.empty() && last > kept.back()) kept.push_back(last);
  return kept;
}

}  // namespace centmon
