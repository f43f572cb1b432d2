#include "sample/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "table/file_format.hpp"

namespace centmon {

std::size_t energy_column(const TableReader& table) {
  try {
    return table.column("e_sp");
  } catch (const InputError& error) {
    throw InputError(std::string(error.what()) +
                     ". To fit n_hits alone, give `observables = n_hits`");
  }
}

double number_or(const TableReader& table, std::optional<std::size_t> column, double otherwise) {
  return column ? table.number(*column) : otherwise;
}

std::string short_name(const std::string& path) {
  const TablePath parts = TablePath::of(path);
  return std::filesystem::path(parts.file).filename().string() + parts.object;
}

Provenance::Input source_of(const TableReader& table, const std::string& role) {
  return {.role = role,
          .name = short_name(table.name()),
          .sha256 = table.sha256(),
          .rows = table.rows()};
}

bool UnusableRows::admit(const TableReader& table, std::initializer_list<double> values) {
  const auto* bad =
      std::ranges::find_if_not(values, [](double v) { return std::isfinite(v) && v >= 0; });
  if (bad != values.end()) add(table, *bad);
  return bad == values.end();
}

void UnusableRows::add(const TableReader& table, double bad) {
  if (table.row_is_hollow()) {
    ++hollow_;
  } else if (count_++ == 0) {
    first_ = fmt::format("line {}", table.line());
    if (const std::string column = table.column_with(bad); !column.empty()) first_ += ", " + column;
  }
}

void UnusableRows::conclude(const std::string& table, std::uint64_t rows,
                            std::vector<std::string>& warnings) const {
  if (rows == 0) throw InputError(table + ": the table has no rows");
  if (count_ + hollow_ == rows) {
    throw InputError(table + ", " + first_ +
                     ": this row and all others have a missing or negative value");
  }
  if (count_ == 0) return;
  const std::string place = short_name(table) + ", " + first_;
  warnings.push_back(fmt::format(
      "{} of {} rows were left out for a missing, infinite or negative value; the first is {}.",
      count_, rows, place));
}

}  // namespace centmon
