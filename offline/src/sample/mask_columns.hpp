#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "centmon/offline/recorded_data.hpp"

namespace centmon {

/// The same counts in narrow ranges of hits, by rising hits.
std::vector<MaskCount> joined(const std::vector<MaskCount>& counts);

/// A table's trigger masks, which select its events and count the reference's as the daemon does.
/// `Table` has `find`, `number` and `where`, as `TableReader` does.
class MaskColumns {
 public:
  template <typename Table>
  MaskColumns(const Table& table, TriggerMasks triggers)
      : MaskColumns(table.find("trigger_fired"), table.find("trigger_accepted"), triggers) {}

  /// Whether the masks decide which rows are data.
  [[nodiscard]] bool selects() const { return accepted_ && triggers_.selected != 0; }

  /// Counts the present row, and returns whether it is selected.
  template <typename Table>
  bool admit(const Table& table, const RecordedEvent& event) {
    if (!accepted_ || triggers_.selected == 0) return true;
    const auto mask = [&](std::size_t column) {
      const double value = table.number(column);
      if (value >= 0 && value < 0x1p32 && value == std::floor(value))
        return static_cast<std::uint32_t>(value);
      throw InputError(table.where() + ": a trigger mask must be a whole number of 32 bits");
    };
    return count(event, fired_ ? mask(*fired_) : 0, mask(*accepted_));
  }

  /// Warns of masks that were not used. Throws if they selected nothing.
  void conclude(const std::string& name, std::vector<std::string>& warnings) const;

  [[nodiscard]] std::vector<MaskCount> counts() const { return joined(counts_); }

 private:
  MaskColumns(std::optional<std::size_t> fired, std::optional<std::size_t> accepted,
              TriggerMasks triggers);
  bool count(const RecordedEvent& event, std::uint32_t fired, std::uint32_t accepted);

  TriggerMasks triggers_;
  std::optional<std::size_t> fired_;
  std::optional<std::size_t> accepted_;
  std::vector<MaskCount> counts_;
  std::uint32_t seen_ = 0;
};

}  // namespace centmon
