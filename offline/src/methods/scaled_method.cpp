#include <cmath>

#include "methods/simulated_model.hpp"

namespace centmon {

Method scaled_method(const Simulation& simulation, const RecordedData& data,
                     const FitOptions& options) {
  constexpr double usual_epsilon = 0.75;
  const SimulatedModel simulated = SimulatedModel::of(simulation, options);
  const Response start = starting_response(simulated.model, data, usual_epsilon);
  const Moments central = simulated.model.average_moments(0, 0.5);
  const bool has_energy = simulated.model.has_energy();

  // The unknowns are ln α, and β as the fraction of variance that it adds to central events.
  const auto response = [=](const Method::Unknowns& x) {
    Response r{.alpha_n = start.alpha_n * std::exp(x[0])};
    r.beta_n = x[1] * r.alpha_n * central.variance_n / central.mean_n;
    if (has_energy) {
      r.alpha_e = start.alpha_e * std::exp(x[2]);
      r.beta_e = x[3] * r.alpha_e * central.variance_e / central.mean_e;
    }
    return r;
  };
  Method blank{.names = {"alpha_n", "beta_n", "alpha_e", "beta_e"}};
  blank.names.resize(has_energy ? 4 : 2);
  blank.start.resize(blank.names.size());
  blank.parameters = [=](const Method::Unknowns& x) {
    const Response r = response(x);
    std::vector<double> values{r.alpha_n, r.beta_n, r.alpha_e, r.beta_e};
    values.resize(x.size());
    return values;
  };
  return responding(
      blank, [=](Model& model, const Method::Unknowns& x) { model.response = response(x); },
      simulated, simulation, start.apply(simulated.model.average_moments(0, 1)), options.threads);
}

}  // namespace centmon
