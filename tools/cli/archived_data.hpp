#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/trigger_masks.hpp"

namespace centmon::cli {

/// Whether `path` is an archive, a run's folder, or one of their files.
bool is_archived(const std::string& path);

/// An archived run, as the data of a fit.
class ArchivedRun {
 public:
  ArchivedRun(std::string path, std::optional<std::uint32_t> run);

  /// Its selected events and trigger masks. Throws `InputError` if the daemon selected another
  /// trigger than `triggers` do.
  [[nodiscard]] RecordedData data(DataOptions::Energy energy,
                                  const ConfiguredTriggers& triggers) const;

  [[nodiscard]] std::uint32_t number() const { return number_; }
  /// The file of the daemon's calibration, if that selected or corrected the events.
  [[nodiscard]] const std::optional<std::string>& corrected_by() const { return corrected_by_; }

 private:
  std::string path_;
  std::string payload_;
  std::uint32_t number_;
  std::optional<std::string> corrected_by_;
};

}  // namespace centmon::cli
