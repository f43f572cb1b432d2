#pragma once

// An archive's runs at a glance: see `docs/periods.md`.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "centmon/online/snapshot.hpp"

namespace [[gnu::visibility("default")]] centmon {

struct RunOverview {
  /// The worst that holds comes last.
  enum class Verdict : std::uint8_t { good, open, incomplete, not_judged, warning, bad };

  std::uint32_t run = 0;
  Time start = 0;
  Time end = 0;
  std::uint64_t events = 0;
  std::optional<Estimate> epsilon;
  /// Over the calibration's mean response, with the run's own constants multiplied back in.
  std::optional<Estimate> gain_n;
  std::optional<Estimate> gain_e;
  Verdict verdict = Verdict::not_judged;
  /// Those of the run's own events, muted or not.
  std::vector<Check> alarms;
  /// What else a reader should know, such as why the run could not be read.
  std::string note;
};

/// The numbers of an archive's runs, rising.
std::vector<std::uint32_t> archived_runs(const std::string& archive);

/// A run that cannot be read is `not_judged`, with the cause as its note.
RunOverview run_overview(const std::string& archive, std::uint32_t run);

std::string runs_text(const std::vector<RunOverview>& runs);
std::string runs_csv(const std::vector<RunOverview>& runs);
/// An object with the list `runs`, and `unread`: how many more the archive has.
std::string runs_json(const std::vector<RunOverview>& runs, std::size_t unread = 0);

}  // namespace centmon
