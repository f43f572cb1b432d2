#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "centmon/core/corrector.hpp"
#include "centmon/core/error.hpp"
#include "centmon/offline/table.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Opens a table that should have these columns, which need not be among the usual ones.
std::unique_ptr<TableReader> open_table(const std::string& path,
                                        const std::vector<std::string>& columns,
                                        TableOptions options);

/// "the selection 'abs(z) < 5' needs z at character 5", or the like.
std::string need_for(const std::string& column, const Corrections& corrections);

/// A table's present row, as a `Corrector` or a `Classifier` takes it. `Table` has `column`,
/// `number` and `where`, as `TableReader` does.
template <typename Table>
class RawRow {
 public:
  /// Throws `InputError` if the table lacks one of `columns`, and says what in `corrections` needs
  /// it.
  RawRow(const Table& table, std::vector<std::string> columns, const Corrections& corrections)
      : table_(&table), names_(std::move(columns)), values_(names_.size()) {
    for (std::size_t i = 0; i < names_.size(); ++i) {
      try {
        places_.push_back(table.column(names_[i]));
      } catch (const InputError& error) {
        const std::string need = need_for(names_[i], corrections);
        throw InputError(need.empty() ? error.what() : need + ": " + error.what());
      }
      named_.push_back({names_[i], &values_[i]});
      if (names_[i] == "n_hits") events_.n_hits = &values_[i];
      if (names_[i] == "e_sp") events_.e_sp = &values_[i];
      if (names_[i] == "run") run_ = i;
    }
    events_.size = 1;
    events_.extra = named_.data();
    events_.extra_count = named_.size();
  }
  RawRow(const RawRow&) = delete;
  RawRow& operator=(const RawRow&) = delete;
  ~RawRow() = default;

  /// Valid until the next call. Throws `InputError` if a field is no number, or the run no run's.
  const RawEvents& read() {
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const double value = table_->number(places_[i]);
      values_[i] = static_cast<float>(value);
      if (i != run_) continue;
      if (!(value >= 0 && value < 0x1p32) || value != std::floor(value)) {
        throw InputError(table_->where() + ": a run must be a whole number of 32 bits");
      }
      events_.run = static_cast<std::uint32_t>(value);
    }
    return events_;
  }

 private:
  const Table* table_;
  std::vector<std::string> names_;
  std::vector<float> values_;
  std::vector<std::size_t> places_;
  std::vector<NamedColumn> named_;
  std::size_t run_ = SIZE_MAX;
  RawEvents events_;
};

}  // namespace centmon
