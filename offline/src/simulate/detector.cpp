#include "simulate/detector.hpp"

#include <algorithm>
#include <cmath>

namespace centmon {
namespace {

constexpr double nucleon_mass_gev = 0.938;
/// Of a nucleon in a nucleus, along one axis.
constexpr double fermi_sigma_gev = 0.1;
constexpr double distance_cm = 900;
constexpr double half_width_cm = 80;
constexpr double half_height_cm = 50;

/// The chance that a piece of the spectator beside its residue is an alpha particle.
constexpr double alpha_chance = 0.08;
/// Per participant: the calorimeter's hits by other particles than spectators, and the barrel's.
constexpr double forward_per_participant = 0.1;
constexpr double barrel_per_participant = 0.22;
constexpr double hodoscope_resolution = 0.08;
constexpr int least_tracks = 3;

/// The nucleons that stay bound in one residue: nearly all after a graze, and few once half are
/// gone.
int residue_size(int spectators, int nucleons, Random& random) {
  constexpr double sharpness = 12;
  const double left = static_cast<double>(spectators) / nucleons;
  const double mean = std::clamp(left * left, 0.02, 0.98);
  const double bound = gamma_variate(sharpness * mean, random);
  const double freed = gamma_variate(sharpness * (1 - mean), random);
  return static_cast<int>(std::lround(spectators * bound / (bound + freed)));
}

void detect_spectators(GeneratedEvent& event, const Nucleus& projectile, int spectators,
                       const SimulateOptions& options, Random& random) {
  const double kinetic = options.beam_energy_gev;
  const double momentum = std::sqrt(kinetic * (kinetic + 2 * nucleon_mass_gev));
  const double nucleons = projectile.nucleons();
  const double proton_share = projectile.protons() / nucleons;
  double energy = kinetic / 2 * poisson(forward_per_participant * event.n_part, random);
  double charge_squares = 0;
  const auto fly = [&](int mass, double charge) {
    // Goldhaber's momentum spread: heavy pieces stay close to the beam.
    const double spread = distance_cm * fermi_sigma_gev / momentum *
                          std::sqrt((nucleons - mass) / (nucleons - 1) / mass);
    const double x = std::abs(spread * normal(random));
    const double y = std::abs(spread * normal(random));
    if (std::max(x, y) < options.hole_cm / 2) {
      charge_squares += charge * charge;
      // A fragment's cross-section is its area. Any part of its energy may reach the calorimeter.
      if (options.breakup > 0 &&
          uniform(random) < options.breakup * std::pow(mass / nucleons, 2.0 / 3)) {
        energy += uniform(random) * mass * kinetic;
      }
    } else if (x < half_width_cm && y < half_height_cm) {
      energy += mass * kinetic;
    }
  };
  const int residue = residue_size(spectators, projectile.nucleons(), random);
  if (residue > 0) fly(residue, std::round(residue * proton_share));
  for (int left = spectators - residue; left > 0;) {
    const bool alpha = left >= 4 && uniform(random) < alpha_chance;
    const double nucleon_charge = uniform(random) < proton_share ? 1 : 0;
    fly(alpha ? 4 : 1, alpha ? 2 : nucleon_charge);
    left -= alpha ? 4 : 1;
  }
  event.e_sp = std::max(0.0, energy + options.resolution * std::sqrt(energy) * normal(random));
  event.hodoscope = charge_squares * std::max(0.0, 1 + hodoscope_resolution * normal(random));
}

}  // namespace

void detect(GeneratedEvent& event, const Nucleus& projectile, int spectators,
            const SimulateOptions& options, Random& random) {
  const double ancestors = options.f * event.n_part + (1 - options.f) * event.n_coll;
  event.n_tracks = negative_binomial(options.mu * ancestors, options.k * ancestors, random);
  // A track leaves 4 to 11 hits, and the sum is in units of the least.
  for (int track = 0; track < event.n_tracks; ++track) {
    event.n_hits += static_cast<double>(4 + (random() >> 61U)) / 4;
  }
  event.n_barrel = poisson(barrel_per_participant * event.n_part, random);
  event.triggered = event.n_barrel >= options.barrel_threshold && event.n_tracks >= least_tracks;
  detect_spectators(event, projectile, spectators, options, random);
}

}  // namespace centmon
