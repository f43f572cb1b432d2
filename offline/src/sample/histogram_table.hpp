#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "centmon/core/histogram.hpp"
#include "centmon/offline/table.hpp"

namespace centmon {

/// The columns of a histogram's table with one axis or two: of counts, and of a density.
std::vector<TableReader::Layout> histogram_layouts(int axes);

/// A histogram's filled bins, as its table lists them.
struct BinTable {
  struct Bin {
    Interval x;
    Interval y;
    double count = 0;
    double variance = 0;
    std::uint64_t line = 0;
  };

  std::string name;
  int axes = 1;
  std::vector<Bin> bins;
  /// Whether the table says that its contents are per unit of the axes.
  bool density = false;
  /// Whether the variances are other than the contents.
  bool has_errors = false;

  /// Reads the rest of a table with one of those layouts.
  static BinTable read(TableReader& table, int axes);

  void swap_axes();
  void join_equal_bins();
  /// x becomes the grid's columns.
  [[nodiscard]] Histogram histogram() const;
};

}  // namespace centmon
