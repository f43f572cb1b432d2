#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "centmon/online/snapshot.hpp"

namespace [[gnu::visibility("default")]] centmon {

inline constexpr std::string_view events_topic = "events";
inline constexpr std::string_view results_topic = "results";
inline constexpr std::string_view snapshot_topic = "snapshot";

/// A `ResultBatch` of `results.proto`, for programs that have no Protobuf of their own.
struct ResultColumns {
  std::string source;
  std::uint64_t sequence = 0;
  std::uint32_t run = 0;
  std::string calibration_id;
  Gains gains;
  std::vector<std::uint64_t> event_id;
  std::vector<Result> results;
  /// Empty unless the daemon runs with --posterior.
  std::vector<float> posterior_b_edges;
  std::vector<float> posterior;
  /// Empty if the sender gives none.
  std::vector<Extended> extended;
};

/// Throws `InputError` if `payload` is not that of a `results` message.
ResultColumns parse_results(std::string_view payload);

/// The payload of a `snapshot` message: a serialised `centmon.v1.Snapshot`.
std::string serialize_snapshot(const Snapshot& snapshot);

// The functions below take such a payload, and throw `InputError` if it is not one.

/// What a monitor needs to resume or merge the run.
RunState parse_run_state(std::string_view payload);

enum class JsonDetail : std::uint8_t {
  summary,  ///< Without histograms, curves' bins and trends.
  full,
};

/// One line of strict JSON: the schema's fields by their names, with the run's counters and the
/// list `alarms` added at the top.
std::string snapshot_json(std::string_view payload, JsonDetail detail);

/// A screen of text, as `centmon watch` shows it.
std::string snapshot_text(std::string_view payload, bool colour);

/// The run's numbers and each window's, as a table.
std::string snapshot_csv(std::string_view payload);

enum class PeriodChoice : std::uint8_t { window, run };

/// One histogram as a table that `centmon fit --data` reads.
std::string histogram_csv(std::string_view payload, PeriodChoice period, const std::string& name);

/// Hits against energy, or the hits alone, ready for a new fit.
Histogram recorded_histogram(std::string_view payload, PeriodChoice period);

}  // namespace centmon
