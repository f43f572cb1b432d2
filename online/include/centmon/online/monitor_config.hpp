#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "centmon/core/likelihood_fit.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// The deviations at which a check turns to warning and to bad.
struct Limit {
  double warning = 0;
  double bad = 0;
};

/// `docs/configuration.md` says what each limit applies to.
struct CheckLimits {
  Limit no_data{10, 60};
  Limit gain_n{0.03, 0.06};
  Limit gain_e{0.03, 0.06};
  Limit efficiency{0.03, 0.06};
  Limit anchor{0.02, 0.15};
  Limit cross_check{0.05, 0.1};
  Limit shape{0.04, 0.1};
  Limit class_shares{0.15, 0.3};
  Limit outside_model{0.01, 0.05};
  Limit data_loss{0.001, 0.05};
  /// A deviation must also be this many standard deviations.
  double significance = 4;
  /// A level falls only after this many windows in a row were better.
  int clear_after = 2;
  Limit judged{0.5, 0.9};
  Limit missing_signal{0.01, 0.05};
  Limit out_of_step{0.7, 0.85};
  Limit pileup{0.03, 0.1};
  Limit selected_share{0.1, 0.25};
};

struct Trigger {
  std::string name;
  int bit = 0;
  double prescale = 1;
};

struct TriggerPairNames {
  std::string probe;
  std::string reference;
};

struct MonitorConfig {
  /// The length of a window. With `window_events`, only the longest time between snapshots.
  double window_seconds = 5;
  /// If not 0, a window closes with the batch that brings it to this many selected events.
  std::uint64_t window_events = 0;
  /// A period with fewer events is not fitted.
  std::uint64_t least_events = 1000;

  /// Classify with the refitted α, changed at the borders of windows.
  bool follow_drift = false;

  std::vector<Trigger> triggers;
  std::vector<TriggerPairNames> trigger_pairs;
  /// The trigger whose accepted events are histogrammed and fitted. If empty, the first pair's
  /// probe, or else all events.
  std::string selected_trigger;

  /// An outside value of ε. It is compared with the fit, or constrains it.
  std::optional<Estimate> outside_epsilon;
  bool constrain_epsilon = false;

  CheckLimits limits;

  /// Throws `InputError`, naming the key of the configuration file, if a value is out of range.
  void check() const;

  /// Null if no trigger has this name.
  [[nodiscard]] const Trigger* trigger(const std::string& name) const;
  /// Null if all events are selected.
  [[nodiscard]] const Trigger* selection() const;
};

}  // namespace centmon
