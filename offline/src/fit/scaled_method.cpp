#include <cmath>
#include <numeric>

#include "centmon/core/mixture.hpp"
#include "fit/method.hpp"

namespace centmon {
namespace {

/// The mean logarithm of the posterior at the simulated events' own b.
double log_posterior_of_truth(const Model& model, const Simulation& simulation) {
  constexpr std::size_t enough = 10'000;
  const std::vector<SimulatedEvent>& sample = simulation.sample();
  std::vector<RecordedEvent> events;
  std::vector<double> impact_parameters;
  for (std::size_t i = 0; i < sample.size(); i += 1 + sample.size() / enough) {
    events.push_back({sample[i].n_hits, sample[i].e_sp, sample[i].weight});
    impact_parameters.push_back(sample[i].b);
  }
  const RecordedData axes = RecordedData::suited_to(events, true);
  const NodeEdges b_edges = NodeImpacts::of(model.impact_parameter).edges;
  const Mixture mixture(model);
  double sum = 0;
  for (std::size_t i = 0; i < events.size(); ++i) {
    const NodeValues joint =
        mixture.joint(axes.hits.cell_of(events[i].n_hits), axes.energy.cell_of(events[i].e_sp));
    const auto* const above =
        std::upper_bound(b_edges.begin() + 1, b_edges.end() - 1, impact_parameters[i]);
    const double own = joint[static_cast<std::size_t>(above - b_edges.begin()) - 1];
    sum += events[i].weight *
           std::log(1e-9 + own / (std::reduce(joint.begin(), joint.end()) + 1e-300));
  }
  return sum;
}

/// α from the data's own scale, which may be a thousand times the simulation's. It compares the
/// tenth of the events with the most hits: the trigger does not touch those.
Response starting_response(const Model& simulated, const RecordedData& data) {
  constexpr double top_share = 0.1;
  constexpr double usual_epsilon = 0.75;
  const Grid& grid = data.histogram.grid;
  const std::vector<double> columns = data.histogram.column_sums();
  const bool hits_fall = simulated.moments(0).mean_n > simulated.moments(0.9).mean_n;
  const double half = top_share * usual_epsilon / 2;
  const Moments top = simulated.moments(hits_fall ? half : 1 - half);

  Response start{.alpha_n =
                     histogram_quantile(grid.n_edges, columns, 1 - top_share / 2) / top.mean_n};
  if (simulated.has_energy()) {
    // The energy may be small at either end, so its mean over all but peripheral events is used.
    const double median = histogram_quantile(grid.n_edges, columns, 0.5);
    const Histogram upper = data.histogram.rebinned(
        {.n_edges = {median, grid.n_edges.back()}, .e_edges = grid.e_edges});
    const double share = usual_epsilon / 2;
    start.alpha_e =
        histogram_quantile(grid.e_edges, upper.counts, 0.5) /
        (hits_fall ? simulated.average_moments(0, share) : simulated.average_moments(1 - share, 1))
            .mean_e;
  }
  return start;
}

}  // namespace

Model simulated_model(const Simulation& simulation, const FitOptions& options) {
  const std::vector<SliceSums> slices = simulation.slices();
  Model model{.kernel = {.guard = options.guard}};
  try {
    model.curves = fit_moment_curves(slices, simulation.has_energy(), options.degree);
  } catch (const InputError& error) {
    throw InputError("the simulation " + simulation.source.name +
                     " cannot be used: " + error.what());
  }
  model.impact_parameter = impact_parameter_map(slices);
  if (options.energy_scale) {
    model.kernel.scaling = Kernel::Scaling::fixed;
    model.kernel.energy_scale = *options.energy_scale;
  } else if (model.has_energy()) {
    Model other = model;
    other.kernel.scaling = Kernel::Scaling::energy_leads;
    if (log_posterior_of_truth(other, simulation) > log_posterior_of_truth(model, simulation)) {
      return other;
    }
  }
  return model;
}

Method scaled_method(const Model& simulated, const RecordedData& data) {
  const Response start = starting_response(simulated, data);
  const Moments central = simulated.average_moments(0, 0.5);
  const bool has_energy = simulated.has_energy();

  // The unknowns are ln α, and β as the share of variance that it adds to central events.
  const auto response = [=](const Method::Unknowns& x) {
    Response r{.alpha_n = start.alpha_n * std::exp(x[0])};
    r.beta_n = x[1] * r.alpha_n * central.variance_n / central.mean_n;
    if (has_energy) {
      r.alpha_e = start.alpha_e * std::exp(x[2]);
      r.beta_e = x[3] * r.alpha_e * central.variance_e / central.mean_e;
    }
    return r;
  };
  Method method{.names = {"alpha_n", "beta_n", "alpha_e", "beta_e"}};
  method.names.resize(has_energy ? 4 : 2);
  method.start.resize(method.names.size());
  method.parameters = [=](const Method::Unknowns& x) {
    const Response r = response(x);
    std::vector<double> values{r.alpha_n, r.beta_n, r.alpha_e, r.beta_e};
    values.resize(x.size());
    return values;
  };
  method.model = [=](const Method::Unknowns& x) {
    Model model = simulated;
    model.response = response(x);
    return model;
  };
  method.probabilities = [model = method.model,
                          noise = method.model(method.start).average_moments(0, 1)](
                             const Method::Unknowns& x, const Grid& bins) {
    return Mixture(model(x)).bin_probabilities(bins, noise);
  };
  return method;
}

}  // namespace centmon
