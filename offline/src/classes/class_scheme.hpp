#pragma once

#include <functional>
#include <vector>

#include "centmon/core/mixture.hpp"
#include "centmon/offline/calibrate.hpp"

namespace centmon {

/// A point of the plane that stands for a fraction of the events.
struct WeightedPoint {
  double n_hits;
  double e_sp;
  double share;
  double centrality;
};

/// The plane, on a grid fine enough to stand for single events.
struct ClassMap {
  struct Cell {
    double share = 0;       ///< Of all inelastic events, by the model.
    double recorded = 0;    ///< Of the data's events that the model can classify.
    double weight = 0;      ///< Whichever of the two the classes divide.
    double centrality = 0;  ///< The posterior mean of c_b, in per cent.
    std::size_t centrality_class = 0;
  };
  Grid grid;
  std::vector<Cell> cells;
  ClassScheme::Shares shares = ClassScheme::Shares::cross_section;

  /// Without the classes, which `make_classes` sets.
  static ClassMap of(const Calibration& calibration, const RecordedData& data,
                     const FitOptions& options);

  /// Takes a method's own shares of the inelastic events in place of the model's.
  void use_shares(const std::vector<double>& inelastic);
};

/// `scan_stripes` cuts a grid's columns into this many sets, whatever the number of threads.
inline constexpr std::size_t stripe_count = 16;

/// `Mixture::scan` on several threads. The bins of one stripe come in order, on one thread.
/// It is in single precision, and skips the bins that `wanted`, if given, refuses.
void scan_stripes(
    const Model& model, const Grid& grid, int threads,
    const std::function<void(std::size_t stripe, std::size_t bin, const NodeValues& joint)>& visit,
    const std::function<bool(std::size_t bin)>& wanted = {});

/// Sets each class's weight so that it takes its part of `points`, whose shares sum to 1.
void balance_weights(ClassScheme& scheme, const std::vector<WeightedPoint>& points, int threads);

/// Divides `map` into classes, and gives each its P(b).
ClassScheme make_classes(const Calibration& calibration, ClassMap& map, const FitOptions& options);

/// Moves the cuts on the posterior until the classes hold their fractions of the real events, as
/// far as the data show those. Beyond the anchor the trigger hides how many there are, which stays
/// the model's, but hardly changes their energy at given hits. Each class keeps its P(b).
void match_cuts_to_data(ClassScheme& scheme, ClassMap map, double epsilon, int threads);

/// The fraction of the events, from the most central, at which a class has its `lower_cut`.
inline double cut_share(const ClassScheme& scheme, const CentralityClass& c) {
  return (scheme.rule == ClassScheme::Rule::rising_cuts ? c.from_percent : c.to_percent) / 100;
}

/// Gives each class the means of the simulated events that fall in it. It must have its ⟨b⟩'s
/// uncertainty, from which theirs follow.
void add_class_means(ClassScheme& scheme, const ClassMap& map,
                     const std::vector<SimulatedEvent>& events,
                     const std::vector<std::string>& further_names,
                     std::optional<double> sigma_nn_mb);

}  // namespace centmon
