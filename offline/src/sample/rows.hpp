#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/offline/table.hpp"

namespace centmon {

/// Moves unit bins on whole edges down by a half, which centres them on the counts that they hold.
void centre_unit_bins(std::vector<double>& edges);

/// The column e_sp. If it is missing, the error says how to do without it.
std::size_t energy_column(const TableReader& table);

/// An optional column's value in the present row.
double number_or(const TableReader& table, std::optional<std::size_t> column, double otherwise);

/// Without the folder: "run.root:dir/hits".
std::string short_name(const std::string& path);

/// What a calibration records of a table that was read to its end.
Provenance::Input source_of(const TableReader& table, const std::string& role);

/// Counts the rows with a negative or missing value, so that none is dropped silently.
class UnusableRows {
 public:
  /// Whether all `values` of the present row can be used.
  bool admit(const TableReader& table, std::initializer_list<double> values);

  /// Counts the present row. `bad` is the value that it is left out for.
  void add(const TableReader& table, double bad);
  /// The same for a table of another kind.
  template <typename Table>
  void add(const Table& table, double /*bad*/) {
    if (count_++ == 0) first_ = table.where();
  }

  /// Adds a warning if there were any, but for rows with no value at all, which the reader reports.
  /// Throws if there were no others.
  void conclude(const std::string& table, std::uint64_t rows,
                std::vector<std::string>& warnings) const;

 private:
  std::uint64_t count_ = 0;
  std::uint64_t hollow_ = 0;
  std::string first_;
};

}  // namespace centmon
