#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/offline/table.hpp"

namespace centmon {

/// The columns of a histogram's table, with one axis or two.
TableReader::Layout histogram_layout(int axes);

/// Reads the rest of a table with one of those layouts. x becomes the grid's columns.
Histogram read_histogram(TableReader& table, int axes);

/// Moves unit bins on whole edges down by a half, which centres them on the counts that they hold.
void centre_unit_bins(std::vector<double>& edges);

/// An optional column's value in the present row.
double number_or(const TableReader& table, std::optional<std::size_t> column, double otherwise);

/// What a calibration records of a table that was read to its end.
Provenance::Input source_of(const TableReader& table, const std::string& role);

/// Counts the rows with a negative or missing value, so that none is dropped silently.
class UnusableRows {
 public:
  /// Whether all `values` of the present row can be used.
  bool admit(const TableReader& table, std::initializer_list<double> values);

  /// Adds a warning if there were any. Throws if there were no others.
  void conclude(const TableReader& table, std::vector<std::string>& warnings) const;

 private:
  std::uint64_t count_ = 0;
  std::string first_;
};

}  // namespace centmon
