#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/offline/table.hpp"

namespace [[gnu::visibility("default")]] centmon {

struct SimulatedEvent {
  double b = 0;  ///< fm
  double n_hits = 0;
  double e_sp = 0;
  double weight = 1;
  double n_part = 0;
  double n_coll = 0;
  /// How many generated events this stands for: more than one for a histogram's bin.
  double entries = 1;
  std::array<float, 8> further{};  ///< The columns of `Simulation::further_names`.
};

/// Weighted sums over the simulated events in one range of b.
struct ImpactBinSums {
  enum Term : std::uint8_t { w, ww, b, n, nn, e, ee, ne, n_part, n_coll, term_count };
  std::array<double, term_count> terms{};

  double operator[](Term term) const { return terms[term]; }
  [[nodiscard]] double mean(Term term) const { return terms[term] / terms[w]; }
  /// The number of unweighted events with the same statistical power.
  [[nodiscard]] double entries() const {
    return terms[w] > 0 ? terms[w] * terms[w] / terms[ww] : 0;
  }
  void add(const ImpactBinSums& other, double factor = 1);
};
using SliceSums = ImpactBinSums;  ///< Its name in the first release.

/// A minimum-bias simulation, reduced to what a fit needs. Its size does not grow with the events.
class Simulation {
 public:
  static constexpr double b_bin_fm = 0.02;
  static constexpr double largest_b_fm = 60;
  /// Of the weighted bootstrap: the same events with other weights, which scatter as a new sample's
  /// would.
  static constexpr std::size_t bootstrap_samples = 48;

  /// All that was accumulated, so that it can be sent to another process of the same version.
  struct State {
    bool has_energy = false;
    /// For each bin, the bootstrap samples and then the events with their own weights.
    std::vector<std::array<ImpactBinSums, bootstrap_samples + 1>> sums;
    std::vector<SimulatedEvent> sample;
    std::uint64_t added = 0;
    std::uint64_t sample_stride = 1;
  };

  explicit Simulation(bool has_energy) : state_{has_energy, {}, {}} {}
  explicit Simulation(State state) : state_(std::move(state)) {}

  /// Throws `InputError` if a value is negative or not finite.
  void add(const SimulatedEvent& event);
  /// Adds other events of the same generator. Throws `InputError` unless both have an energy or
  /// neither.
  void merge(const Simulation& other);

  [[nodiscard]] const State& state() const { return state_; }
  [[nodiscard]] bool has_energy() const { return state_.has_energy; }
  /// Bin i has b from i to i + 1 times `b_bin_fm`.
  [[nodiscard]] std::vector<ImpactBinSums> b_bins() const;
  [[nodiscard]] std::vector<ImpactBinSums> bootstrap_sample(std::size_t index) const;
  /// All events, or an even selection of over 100,000 of them.
  [[nodiscard]] const std::vector<SimulatedEvent>& sample() const { return state_.sample; }

  Provenance::Input source;
  std::vector<std::string> warnings;
  /// Further columns, whose mean each class gets.
  std::vector<std::string> further_names;

  // The names of the first release.
  static constexpr double slice_fm = b_bin_fm;
  static constexpr std::size_t replica_count = bootstrap_samples;
  [[nodiscard]] std::vector<ImpactBinSums> slices() const { return b_bins(); }
  [[nodiscard]] std::vector<ImpactBinSums> replica(std::size_t index) const {
    return bootstrap_sample(index);
  }

 private:
  State state_;
};

/// From a table of events with b, or a histogram of hits against b.
Simulation read_simulation(const std::string& path, bool with_energy, const TableOptions& options);

/// From a table of events with b, n_part and, if it has it, n_coll: all that a Glauber fit needs.
Simulation read_geometry(const std::string& path, const TableOptions& options);

struct SimulationColumns {
  /// Formulas for the observables; an empty one changes nothing.
  std::string define_n_hits;
  std::string define_e_sp;
  std::vector<std::string> means;  ///< These become `Simulation::further_names`.
  bool geometry = false;           ///< As for `read_geometry`.
};

/// The same with observables defined by formulas, and further columns.
Simulation read_simulation(const std::string& path, bool with_energy, const TableOptions& options,
                           const SimulationColumns& columns);

}  // namespace centmon
