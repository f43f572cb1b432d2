#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "centmon/core/uncertainty.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// A column of the simulation, over the events of one class.
struct ClassMean {
  std::string name;
  double mean = 0;
  double sigma = 0;
  Uncertainty uncertainty;  ///< Of the mean.
};

/// The fraction of the cross-section that is more central than an event, against the event's
/// posterior mean of c_b: straight lines between points. Both are in per cent.
struct PercentileScale {
  std::vector<double> centrality;
  std::vector<double> percentile;
};

struct CentralityClass {
  double from_percent = 0;
  double to_percent = 0;
  double centroid_n = 0;
  double centroid_e = 0;
  /// Subtracted from the squared distance to the centroid. The weights are what gives each class
  /// its share while events are classified one at a time.
  double weight = 0;
  double lower_cut = 0;  ///< With one observable, the least hits of the class.
  double share = 0;      ///< Of all inelastic events, by the model.
  double b_mean = 0;     ///< NaN if the model has no b.
  double b_sigma = 0;
  std::vector<double> b_probability;  ///< Per bin of `ClassScheme::b_edges`.
  /// With `Rule::posterior`, the `Result::centrality` at which the next class begins.
  double centrality_cut = 0;
  double recorded_share = 0;  ///< Of the calibration's data.
  Uncertainty b_mean_uncertainty;
  std::optional<double> n_part;  ///< Means, where the simulation has them.
  std::optional<double> n_coll;
  /// Most of its events lie where an adaptive fit saw no data: the class is the simulation's guess.
  bool extrapolated = false;
  Uncertainty lower_cut_uncertainty;
  /// Any of `n_part`, `n_coll`, `t_aa` in 1/mb, and further columns that the fit was asked for.
  std::vector<ClassMean> means;
};

/// The centrality classes, the most central first, and the rule that puts events in them.
struct ClassScheme {
  enum class Rule : std::uint8_t { kmeans, cuts, posterior, rising_cuts };
  /// What the classes' percentages are of.
  enum class Shares : std::uint8_t { cross_section, recorded };

  Rule rule = Rule::kmeans;
  double noise_n = 1;  ///< Distances are in units of each observable's spread at fixed b.
  double noise_e = 1;
  std::vector<CentralityClass> classes;
  std::vector<double> b_edges;
  Shares shares = Shares::cross_section;
  PercentileScale percentiles;  ///< If it is empty, the classifier takes it from the model.

  [[nodiscard]] bool has_cuts() const { return rule == Rule::cuts || rule == Rule::rising_cuts; }

  /// All rules but `posterior` make each class's score linear in the observables. The highest score
  /// wins, and of equal ones the first.
  struct Score {
    double per_hit;
    double per_energy;
    double constant;
  };
  /// `hit_step` is the hits' `Observable::step`, which keeps a cut's border between two values.
  [[nodiscard]] std::vector<Score> scores(double hit_step = 0) const;
};

inline constexpr int max_classes = 100;

}  // namespace centmon
