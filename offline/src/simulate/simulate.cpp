#include "centmon/offline/simulate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "centmon/core/parallel.hpp"
#include "options.hpp"
#include "simulate/blocks.hpp"
#include "simulate/detector.hpp"

namespace centmon {
namespace {

/// Each block of events has its own random numbers, so any thread can make it.
constexpr std::uint64_t block_events = 1024;
constexpr double fm2_per_mb = 0.1;
constexpr double fm2_per_barn = 100;

/// Black-disc nucleons on straight paths.
class Collider {
 public:
  explicit Collider(const SimulateOptions& options)
      : options_(&options),
        projectile_(Nucleus::of_formula(options.projectile, "`projectile`").front()),
        targets_(Nucleus::of_formula(options.target, "`target`")),
        range_(static_cast<float>(std::sqrt(fm2_per_mb * options.sigma_nn_mb / std::numbers::pi))),
        largest_b_(projectile_.reach_fm() + range_ +
                   std::ranges::max(targets_, {}, &Nucleus::reach_fm).reach_fm()) {}

  [[nodiscard]] double sampled_area_barn() const {
    return std::numbers::pi * largest_b_ * largest_b_ / fm2_per_barn;
  }

  /// Returns the number of trials. All atoms of the target are tried equally often, so each takes
  /// its cross-section's share of the events.
  std::uint64_t fill(std::uint64_t block, std::vector<GeneratedEvent>& events) const {
    Random random(scramble(scramble(options_->seed) + block));
    Nucleons beam;
    Nucleons target;
    std::uint64_t trials = 0;
    for (GeneratedEvent& event : events) {
      int wounded = 0;
      while (wounded == 0) {
        ++trials;
        event = {.b = largest_b_ * std::sqrt(uniform(random))};
        projectile_.sample(event.b, random, beam);
        targets_[random() % targets_.size()].sample(0, random, target);
        wounded = collide(beam, target, event);
      }
      detect(event, projectile_, projectile_.nucleons() - wounded, *options_, random);
    }
    return trials;
  }

 private:
  /// Sets N_part and N_coll, and returns the projectile's participants.
  int collide(const Nucleons& beam, const Nucleons& target, GeneratedEvent& event) const {
    const float last_x = std::ranges::max(target.x) + range_;
    const float range_squared = range_ * range_;
    std::vector<int> hit(target.x.size());
    int wounded = 0;
    for (std::size_t i = 0; i < beam.x.size(); ++i) {
      if (beam.x[i] > last_x) continue;
      int collisions = 0;
      for (std::size_t j = 0; j < hit.size(); ++j) {
        const float dx = target.x[j] - beam.x[i];
        const float dy = target.y[j] - beam.y[i];
        const int touches = dx * dx + dy * dy < range_squared ? 1 : 0;
        hit[j] |= touches;
        collisions += touches;
      }
      event.n_coll += collisions;
      wounded += collisions > 0 ? 1 : 0;
    }
    event.n_part = wounded + static_cast<int>(std::ranges::count(hit, 1));
    return wounded;
  }

  const SimulateOptions* options_;
  Nucleus projectile_;
  std::vector<Nucleus> targets_;
  float range_;
  double largest_b_;
};

}  // namespace

void SimulateOptions::check() const {
  require(Nucleus::of_formula(projectile, "`projectile`").size() == 1, "`projectile`",
          "must be one nucleus");
  Nucleus::of_formula(target, "`target`");
  require(sigma_nn_mb >= 1 && sigma_nn_mb <= 200, "`sigma_nn_mb`", "must be in mb, from 1 to 200");
  require(events >= 1 && events <= 1'000'000'000'000, "`events`", "must be from 1 to 10^12");
  require(f >= 0 && f <= 1, "`f`", "must be from 0 to 1");
  require(mu > 0 && mu <= 100, "`mu`", "must be above 0 and at most 100");
  require(k >= 0.01 && k <= 1e9, "`k`", "must be from 0.01 to 10^9");
  require(beam_energy_gev > 0 && beam_energy_gev <= 1e7, "`beam_energy_gev`",
          "must be in GeV per nucleon, above 0");
  require(hole_cm >= 0 && hole_cm < 100, "`hole_cm`", "must be in cm, from 0 to under 100");
  require(resolution >= 0 && resolution <= 10, "`resolution`", "must be from 0 to 10");
  require(barrel_threshold >= 0, "`barrel_threshold`", "must be 0 or more");
  require(breakup >= 0 && breakup <= 1, "`breakup`", "must be from 0 to 1");
  check_threads(threads);
}

SimulateSummary simulate_blocks(const SimulateOptions& options,
                                const std::function<void(Block&)>& prepare,
                                const std::function<void(const Block&)>& take) {
  options.check();
  const Collider collider(options);
  const std::uint64_t blocks = (options.events + block_events - 1) / block_events;
  const std::uint64_t per_round = 32 * thread_count(options.threads);
  SimulateSummary summary;
  double trials = 0;
  for (std::uint64_t first = 0; first < blocks; first += per_round) {
    std::vector<Block> round(std::min(per_round, blocks - first));
    parallel_for(options.threads, round.size(), [&](std::size_t i) {
      round[i].events.resize(std::min(block_events, options.events - (first + i) * block_events));
      round[i].trials = collider.fill(first + i, round[i].events);
      if (prepare) prepare(round[i]);
    });
    for (const Block& block : round) {
      take(block);
      trials += static_cast<double>(block.trials);
      summary.events += block.events.size();
      summary.triggered += static_cast<std::uint64_t>(
          std::ranges::count(block.events, true, &GeneratedEvent::triggered));
    }
    report(options.progress,
           fmt::format("simulated {} of {} events", summary.events, options.events));
  }
  const double probability = static_cast<double>(summary.events) / trials;
  const double area = collider.sampled_area_barn();
  summary.cross_section_barn = {area * probability,
                                area * std::sqrt(probability * (1 - probability) / trials)};
  return summary;
}

SimulateSummary simulate(const SimulateOptions& options,
                         const std::function<void(const std::vector<GeneratedEvent>&)>& take) {
  return simulate_blocks(options, {}, [&](const Block& block) { take(block.events); });
}

}  // namespace centmon
