#pragma once

// The monitor's output. `proto/centmon/v1/monitoring.proto` describes each member.

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "centmon/online/slice.hpp"

namespace [[gnu::visibility("default")]] centmon {

struct MonitorHistogram {
  std::string name;
  std::vector<Axis> axes;
  Counts counts;
  std::vector<float> expected;
  std::vector<float> inelastic;
};

struct Refit {
  enum class State : std::uint8_t { no_data, too_few_events, failed, ok };

  State state = State::no_data;
  std::optional<Estimate> epsilon;
  std::optional<Estimate> alpha_n;
  std::optional<Estimate> alpha_e;
  double anchor = 0;
  double efficiency_at_anchor = 0;
  double chi2 = 0;
  int ndf = 0;
  double misplaced_share = 0;
  std::optional<Estimate> pileup;
};

struct TurnOn {
  std::string name;
  Axis axis;
  std::vector<float> efficiency;
  std::vector<float> error;
  std::optional<double> at_50;
  std::optional<double> at_95;
};

struct Proportions {
  Axis axis;
  Counts passed;
  Counts total;
  std::vector<float> efficiency;
  std::vector<float> low;
  std::vector<float> high;

  /// With 68.3% Clopper-Pearson intervals.
  static Proportions of(Axis axis, Counts passed, Counts total);
};

struct TriggerPair {
  std::string probe;
  std::string reference;
  Proportions overall;
  Proportions against_hits;
  Proportions against_centrality;
  double reference_unprescaled = 0;
  std::optional<double> pull;
};

struct Period {
  Time start = 0;
  Time end = 0;
  Counters counters;
  std::uint64_t events = 0;
  Counts class_counts;
  std::vector<MonitorHistogram> histograms;
  Refit refit;
  std::vector<TurnOn> turn_ons;
  std::vector<Estimate> class_efficiencies;
  std::vector<TriggerPair> trigger_pairs;
  std::optional<Estimate> outside_epsilon;
  std::optional<double> outside_pull;
  std::uint32_t run = 0;
  std::string selected_trigger;

  /// Throws `std::out_of_range` if there is none of that name.
  [[nodiscard]] const MonitorHistogram& histogram(std::string_view name) const;
};

struct TrendPoint {
  Time start = 0;
  Time end = 0;
  std::uint32_t run = 0;
  std::optional<std::uint32_t> spill;
  std::uint64_t events = 0;
  double rate = 0;
  Refit refit;
};

enum class Level : std::uint8_t { no_data, good, warning, bad };

/// The silencing of one check's alarms for a time.
struct Mute {
  std::string check;
  Time until = 0;
  std::string note;
};

struct Check {
  std::string check;
  Level level = Level::no_data;
  std::string message;
  Time since = 0;
  std::uint32_t run = 0;
  std::optional<Mute> mute;
};

struct RunReview {
  bool judged = false;
  std::vector<Check> alarms;
};

/// What all checks come to. The first four are as in `Level`.
enum class Health : std::uint8_t { no_data, good, warning, bad, muted };

struct Origin {
  std::string instance;
  std::uint64_t sequence = 0;
  std::uint32_t run_serial = 0;
  std::uint32_t segment = 0;
  std::vector<std::string> predecessors;
  std::uint64_t windows_closed = 0;
};

struct Snapshot {
  Origin origin;
  Time time = 0;
  std::uint32_t run = 0;
  bool run_ended = false;
  bool incomplete = false;
  std::shared_ptr<const Setup> setup;
  /// The live fit of the calibration's own data, which the checks compare with.
  Refit baseline;

  Counters counters;
  Counters totals;
  Counts class_counts;
  std::vector<Source> sources;

  Period window;
  Period run_total;
  std::optional<Period> inherited;
  Counters inherited_counters;

  std::vector<TrendPoint> trend;
  std::vector<TrendPoint> spills;
  std::vector<Check> checks;
  std::vector<Check> history;
  Gains gains;
  bool discarded = false;  ///< A reset has ended these counts, or they were a stray's.

  std::uint64_t events_pending = 0;
  bool paused = false;
  double usual_pause = 0;
  std::optional<Time> last_selected;
  std::optional<Period> last_judged;
  std::vector<Mute> mutes;
  RunReview review;

  /// The level of the check of that name; `no_data` if there is none.
  [[nodiscard]] Level level(std::string_view check) const;
  /// The worst alarm that is not muted. Without any alarm it is `good` only if events were judged.
  [[nodiscard]] Health health() const;
};

/// The part of a snapshot that can be added to: what a merger or a restarted daemon takes from it.
struct RunState {
  Origin origin;
  std::uint32_t run = 0;
  bool run_ended = false;
  bool incomplete = false;
  Time time = 0;
  double window_seconds = 0;
  Counters counters;
  Counts class_counts;
  Sums sums;
  /// Of `counters` and `sums`, what came from `origin.predecessors`.
  Counters inherited_counters;
  std::optional<Sums> inherited;
  bool discarded = false;  ///< A reset has ended these counts, or they were a stray's.

  /// The rest is not added up, but carried over.
  MonitorConfig config;
  std::vector<Source> sources;
  std::vector<TrendPoint> trend;
  std::vector<TrendPoint> spills;
  std::vector<Check> checks;
  std::vector<Check> history;
  Gains gains;
  double usual_pause = 0;
  RunReview review;
};

}  // namespace centmon
