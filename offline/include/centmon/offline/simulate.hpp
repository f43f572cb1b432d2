#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "centmon/core/likelihood_fit.hpp"
#include "centmon/offline/progress.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// The options of `centmon simulate`; `docs/calibration.md#simulating` describes them.
struct SimulateOptions {
  std::string projectile = "Xe";
  std::string target = "CsI";
  double sigma_nn_mb = 28;
  std::uint64_t events = 100'000;
  std::uint64_t seed = 1;

  /// Each of f N_part + (1 - f) N_coll ancestors gives tracks by a negative binomial (μ, k).
  double f = 0.9;
  double mu = 0.45;
  double k = 2;

  double beam_energy_gev = 3.8;  ///< Kinetic, per nucleon.
  double hole_cm = 15;           ///< The side of the calorimeter's square beam hole.
  double resolution = 0.55;      ///< The calorimeter's σ / E at 1 GeV.
  int barrel_threshold = 4;

  /// 0 means all cores. The events do not depend on it.
  int threads = 0;
  Progress progress;

  /// The chance that a whole projectile, having passed the hodoscope, breaks up into the
  /// calorimeter.
  double breakup = 0;

  /// Throws `InputError`, naming the option, if one is out of range.
  void check() const;
};

/// An inelastic collision, and what the detector made of it.
struct GeneratedEvent {
  double b = 0;  ///< fm
  double n_hits = 0;
  double e_sp = 0;       ///< GeV
  double hodoscope = 0;  ///< ΣZ² of what passes through the beam hole.
  int n_part = 0;
  int n_coll = 0;
  int n_tracks = 0;
  int n_barrel = 0;
  bool triggered = false;
};

struct SimulateSummary {
  std::uint64_t events = 0;
  std::uint64_t triggered = 0;
  Estimate cross_section_barn;  ///< Inelastic, per target nucleus.
};

/// Generates the events, and hands them to `take` in order, a few at a time, on this thread.
SimulateSummary simulate(const SimulateOptions& options,
                         const std::function<void(const std::vector<GeneratedEvent>&)>& take);

/// Writes them as a table: gzipped if `path` ends in .gz, and to standard output if it is "-". A
/// file appears only when it is complete.
SimulateSummary simulate_to_file(const SimulateOptions& options, const std::string& path);

}  // namespace centmon
