#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "centmon/offline/recorded_data.hpp"

namespace centmon {

/// Gives an empty `unit` that of a further table. Throws if they have different ones.
void join_units(std::string& unit, const std::string& more, const std::string& table,
                const char* column);

/// What the files of one sample have in common, and where they differ.
class JoinedFiles {
 public:
  /// Notes a table that was read to its end, with the units of its observables. False if it has no
  /// rows. Throws if an earlier one had other units.
  bool add(const TableReader& table, const std::array<std::string, 2>& units);

  /// Warns if some tables have an optional column and others lack it.
  void note_column(const TableReader& table, const std::string& column, bool present);

  /// Throws unless some table had rows.
  void require_rows() const;

  /// Gives `data` its source, its units and the warnings.
  void describe(RecordedData& data) const;

  [[nodiscard]] const Provenance::Input& source() const { return source_; }
  [[nodiscard]] const std::array<std::string, 2>& units() const { return units_; }

  /// For messages.
  [[nodiscard]] std::string name() const;

  std::vector<std::string> warnings;

 private:
  struct Presence {
    bool in_first = false;
    bool warned = false;
  };

  std::string first_;
  std::size_t count_ = 0;
  Provenance::Input source_;
  std::array<std::string, 2> units_;
  std::map<std::string, Presence> columns_;
  /// Each checksum's file.
  std::map<std::string, std::string> files_;
};

}  // namespace centmon
