#pragma once

#include <functional>
#include <vector>

#include "fit/method.hpp"

namespace centmon {

/// A simulation's own model: its moments, b(c_b), and the kernel. It refers to the simulation.
struct SimulatedModel {
  Model model;
  /// The same for one of the simulation's bootstrap samples.
  std::function<Model(std::size_t)> bootstrap;

  /// Throws `InputError` if the simulation is too small for the kernel.
  static SimulatedModel of(const Simulation& simulation, const FitOptions& options);
};

/// α from the data's own scale, which may be a thousand times the simulation's.
Response starting_response(const Model& simulated, const RecordedData& data, double epsilon);

/// Gives `blank`, which has its unknowns, all that follows from how they change a simulation's
/// model. `noise` is as for `Mixture::bin_probabilities`.
Method responding(Method blank, const std::function<void(Model&, const Method::Unknowns&)>& respond,
                  const SimulatedModel& simulated, const Simulation& simulation,
                  const Moments& noise, int threads);

/// The simulation's events as the model's detector would have seen them: each scaled by α, and then
/// bent, or narrowed or smeared to the variance that β asks for.
std::vector<SimulatedEvent> as_detected(std::vector<SimulatedEvent> events, const Model& model);

}  // namespace centmon
