#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "centmon/core/classes.hpp"
#include "centmon/core/error.hpp"
#include "centmon/core/histogram.hpp"
#include "centmon/core/model.hpp"
#include "centmon/core/observable.hpp"

namespace [[gnu::visibility("default")]] centmon {

struct FitParameter {
  std::string name;
  double value = 0;
  double error = 0;  ///< Statistical: from the sizes of the data and of the simulation.
  Uncertainty uncertainty;
};

/// What the fit gives with another anchor.
struct AnchorTrial {
  double anchor = 0;
  double epsilon = 0;
  double error = 0;  ///< From the number of recorded events.
};

/// The trigger's efficiency against hits: plateau Φ(offset + slope √n).
struct TriggerCurve {
  double offset = 0;
  double slope = 0;
  double plateau = 1;

  [[nodiscard]] double operator()(double n_hits) const;
};

struct FitSummary {
  std::vector<FitParameter> parameters;
  std::vector<double> covariance;  ///< Of `parameters`, row by row.
  double anchor = 0;               ///< The fit took events with at least this many hits.
  std::optional<double> fit_max;
  double chi2 = 0;
  int ndf = 0;
  double misplaced_share = 0;
  double events_recorded = 0;
  double events_fitted = 0;
  std::string method = "scaled";
  /// The anchor of a first observable that rises with b, where the trigger loses high values.
  /// `anchor` is then 0, and `fit_max` is at most this.
  std::optional<double> upper_anchor;
  /// `misplaced_share` on a few wide bins, where only a smooth misfit is left, and its χ²'s
  /// distance from expectation in standard deviations.
  double smooth_misfit = 0;
  double smooth_misfit_significance = 0;
  std::vector<AnchorTrial> anchor_trials;
  /// From trigger masks. The fit then went past the anchor to `turn_on_limit`, with the model times
  /// this curve.
  std::optional<TriggerCurve> turn_on;
  double turn_on_limit = 0;

  /// Whether there is no anchor: the fit took the trigger to lose nothing.
  [[nodiscard]] bool fits_all_events() const { return anchor == 0 && !upper_anchor; }

  /// Throws `InputError` if there is no parameter of that name.
  [[nodiscard]] const FitParameter& parameter(std::string_view name) const;
};

struct Provenance {
  struct Input {
    std::string role;
    std::string name;
    std::string sha256;
    std::uint64_t rows = 0;
  };
  std::string program_version;
  std::vector<Input> inputs;
  std::vector<std::pair<std::string, std::string>> options;
};

/// Recorded events that are two collisions.
struct Pileup {
  double fraction = 0;  ///< Of the recorded events.
  Histogram shape;      ///< Their shares, on equal bins that reach twice as far as the data's.
  std::vector<double> probability;  ///< That an event in each of those bins is one.
};

/// All that is needed to classify events, and to say what to expect of them.
/// `proto/centmon/v1/calibration.proto` describes each member.
struct Calibration {
  Model model;
  Observable hits;
  Observable energy;
  FitSummary fit;
  ClassScheme classes;
  Histogram data;
  Provenance provenance;
  std::vector<std::string> warnings;
  /// The checksum of the stored bytes, set on loading. Results and snapshots name it.
  std::string id;
  std::optional<Pileup> pileup;
};

/// Throws `InputError`, with the file's name and the cause, if the file is missing, cut, changed
/// or of a newer format.
Calibration load_calibration(const std::string& path);

/// Replaces `path` in one step: a reader finds the old file or the new one, never a part.
void save_calibration(const Calibration& calibration, const std::string& path);

/// The bytes of a calibration file.
std::string serialize_calibration(const Calibration& calibration);

/// `name` says in messages where the bytes came from.
Calibration parse_calibration(std::string_view bytes, const std::string& name);

/// Throws `InputError` if the members contradict each other or are out of range.
void check_calibration(const Calibration& calibration);

}  // namespace centmon
