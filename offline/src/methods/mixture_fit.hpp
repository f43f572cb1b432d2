#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "centmon/offline/simulation.hpp"

namespace centmon {

/// A Gaussian mixture in (b, √n, √e), fitted to a simulation's sample by expectation-maximisation.
/// It draws no random numbers, and does not depend on the number of threads.
class MixtureFit {
 public:
  /// Throws `InputError` if the simulation is too small.
  MixtureFit(const Simulation& simulation, int threads);

  [[nodiscard]] std::vector<MixtureComponent> components() const;
  /// The same for other weights of the sample's events, which must be near their own.
  [[nodiscard]] std::vector<MixtureComponent> reweighted(const std::vector<double>& weights) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace centmon
