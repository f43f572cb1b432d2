#include "sample/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace centmon {

double number_or(const TableReader& table, std::optional<std::size_t> column, double otherwise) {
  return column ? table.number(*column) : otherwise;
}

Provenance::Input source_of(const TableReader& table, const std::string& role) {
  return {.role = role,
          .name = std::filesystem::path(table.name()).filename(),
          .sha256 = table.sha256(),
          .rows = table.rows()};
}

bool UnusableRows::admit(const TableReader& table, std::initializer_list<double> values) {
  if (std::ranges::all_of(values, [](double v) { return std::isfinite(v) && v >= 0; })) return true;
  if (count_++ == 0) first_ = table.where();
  return false;
}

void UnusableRows::conclude(const TableReader& table, std::vector<std::string>& warnings) const {
  if (table.rows() == 0) throw InputError(table.name() + ": the table has no rows");
  if (count_ == table.rows()) {
    throw InputError(first_ + ": this row and all others have a missing or negative value");
  }
  if (count_ == 0) return;
  const std::string place = std::filesystem::path(first_).filename();
  warnings.push_back(fmt::format(
      "{} of {} rows were left out for a missing, infinite or negative value; the first is {}.",
      count_, table.rows(), place));
}

}  // namespace centmon
