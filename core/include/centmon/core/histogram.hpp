#pragma once

#include <cstddef>
#include <vector>

#include "centmon/core/observable.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Bins in the plane of hits (columns) and energy (rows). With one observable `e_edges` is empty
/// and there is one row. The bin in column i and row j has the index i * rows() + j.
struct Grid {
  std::vector<double> n_edges;
  std::vector<double> e_edges;

  [[nodiscard]] std::size_t columns() const { return n_edges.empty() ? 0 : n_edges.size() - 1; }
  [[nodiscard]] std::size_t rows() const { return e_edges.empty() ? 1 : e_edges.size() - 1; }
  [[nodiscard]] std::size_t size() const { return columns() * rows(); }
  [[nodiscard]] Interval column(std::size_t i) const { return {n_edges[i], n_edges[i + 1]}; }
  [[nodiscard]] Interval row(std::size_t j) const {
    return e_edges.empty() ? Interval{} : Interval{e_edges[j], e_edges[j + 1]};
  }
};

/// Weighted counts on a grid.
struct Histogram {
  Grid grid;
  std::vector<double> counts;
  double outside = 0;  ///< What fell in no bin.
  /// Σw² of each bin. Empty where that is the count: while all weights are 1.
  std::vector<double> variances;

  static Histogram empty(Grid grid);

  void fill(double n_hits, double e_sp, double weight);

  /// Adds a histogram that has the same bins.
  void add(const Histogram& other);

  [[nodiscard]] double variance(std::size_t bin) const {
    return (variances.empty() ? counts : variances)[bin];
  }
  /// Σw² / Σw of each bin. One with few events borrows from its column, so that the weight of a
  /// bin in a fit does not depend on the bin's own fluctuation.
  [[nodiscard]] std::vector<double> variances_per_count() const;

  /// All counts, `outside` included.
  [[nodiscard]] double total() const;
  [[nodiscard]] std::vector<double> column_sums() const;
  [[nodiscard]] std::vector<double> row_sums() const;

  /// The same counts on other bins. A bin that a new edge cuts is shared by area, so the result is
  /// exact where the new edges are among the old ones.
  [[nodiscard]] Histogram rebinned(Grid onto) const;
};

std::vector<double> regular_edges(double low, double width, std::size_t bins);

/// The quantile of the counts at this probability, with each bin taken as flat.
double histogram_quantile(const std::vector<double>& edges, const std::vector<double>& counts,
                          double probability);

/// Those of `edges` that join the bins between `from` and `to` into bins of about `width`. The
/// first is the lowest edge at or above `from`, the last the highest at or below `to`.
std::vector<double> coarser_edges(const std::vector<double>& edges, double from, double to,
                                  double width);

}  // namespace centmon
