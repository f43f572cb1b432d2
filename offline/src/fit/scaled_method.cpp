#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "centmon/core/mixture.hpp"
#include "centmon/core/parallel.hpp"
#include "fit/method.hpp"
#include "sample/bins.hpp"
#include "simulate/random.hpp"

namespace centmon {
namespace {

/// The side of the energy's scaling on which the posteriors at the simulated events' own b are
/// higher.
Kernel::Scaling likelier_side(Model model, const Simulation& simulation, int threads) {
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
  model.kernel.scaling = Kernel::Scaling::hits_lead;
  const Mixture hits_lead(model, Mixture::Precision::single);
  model.kernel.scaling = Kernel::Scaling::energy_leads;
  const Mixture energy_leads(model, Mixture::Precision::single);

  // Margins cost more than the rest, and many events share each.
  const auto margins_of = [&](const Observable& observable, double RecordedEvent::* member,
                              auto margin) {
    std::map<double, Mixture::Margin> margins;
    std::vector<std::pair<const double, Mixture::Margin>*> wanted;
    for (const RecordedEvent& event : events) {
      const auto [entry, is_new] = margins.try_emplace(observable.index_of(event.*member));
      if (is_new) wanted.push_back(&*entry);
    }
    parallel_for(threads, wanted.size(), [&](std::size_t i) {
      wanted[i]->second = (hits_lead.*margin)(observable.cell_at(wanted[i]->first));
    });
    return margins;
  };
  const auto columns = margins_of(axes.hits, &RecordedEvent::n_hits, &Mixture::hits_margin);
  const auto rows = margins_of(axes.energy, &RecordedEvent::e_sp, &Mixture::energy_margin);
  std::vector<double> advantages(events.size());
  parallel_for(threads, events.size(), [&](std::size_t i) {
    const auto log_posterior = [&](const Mixture& mixture) {
      const NodeValues joint = mixture.joint(columns.at(axes.hits.index_of(events[i].n_hits)),
                                             rows.at(axes.energy.index_of(events[i].e_sp)));
      const double own = joint[nearest_bin(b_edges, impact_parameters[i])];
      return std::log(1e-9 + own / (std::reduce(joint.begin(), joint.end()) + 1e-300));
    };
    advantages[i] = events[i].weight * (log_posterior(energy_leads) - log_posterior(hits_lead));
  });
  return std::reduce(advantages.begin(), advantages.end()) > 0 ? Kernel::Scaling::energy_leads
                                                               : Kernel::Scaling::hits_lead;
}

/// α from the data's own scale, which may be a thousand times the simulation's. It compares central
/// events: the trigger does not touch those.
Response starting_response(const Model& simulated, const RecordedData& data) {
  constexpr double usual_epsilon = 0.75;
  const Grid& grid = data.histogram.grid;
  const std::vector<double> columns = data.histogram.column_sums();
  const bool rises = simulated.rises_with_b();
  // An observable that rises with b may be nearly zero in the most central events.
  const double share = rises ? 0.6 : 0.05;
  Response start{
      .alpha_n = std::max(data.hits.cell,
                          histogram_quantile(grid.n_edges, columns, rises ? share : 1 - share)) /
                 simulated.moments(share * usual_epsilon).mean_n};
  if (simulated.has_energy()) {
    // The energy may be small at either end, so its mean over all but peripheral events is used.
    const double median = histogram_quantile(grid.n_edges, columns, 0.5);
    const Histogram central = data.histogram.rebinned(
        {.n_edges = {rises ? grid.n_edges.front() : median, rises ? median : grid.n_edges.back()},
         .e_edges = grid.e_edges});
    start.alpha_e = histogram_quantile(grid.e_edges, central.counts, 0.5) /
                    simulated.average_moments(0, usual_epsilon / 2).mean_e;
  }
  return start;
}

}  // namespace

std::vector<SimulatedEvent> as_detected(std::vector<SimulatedEvent> events, const Model& model) {
  const NodeEdges b_edges = NodeImpacts::of(model.impact_parameter).edges;
  std::array<std::pair<Moments, Moments>, node_count> moments;
  std::ranges::transform(Nodes::get().c_b, moments.begin(), [&](double c_b) {
    return std::pair(model.curves.at(c_b), model.moments(c_b));
  });
  Random random(1);
  const auto detect = [&](double value, double alpha, double mean, double from, double to) {
    const double added = to - alpha * alpha * from;
    return std::max(0.0, added > 0 ? alpha * value + std::sqrt(added) * normal(random)
                                   : alpha * mean + (value - mean) * std::sqrt(to / from));
  };
  const Response& r = model.response;
  for (SimulatedEvent& event : events) {
    const auto& [from, to] = moments[nearest_bin(b_edges, event.b)];
    event.n_hits = detect(event.n_hits, r.alpha_n, from.mean_n, from.variance_n, to.variance_n);
    event.e_sp = detect(event.e_sp, r.alpha_e, from.mean_e, from.variance_e, to.variance_e);
  }
  return events;
}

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
    // The other kernels do not scale, but `validate` compares them with the rotated one.
    model.kernel.scaling = likelier_side(model, simulation, options.threads);
  }
  model.kernel.type =
      options.kernel.value_or(model.rises_with_b() ? Kernel::Type::gamma_copula : Kernel{}.type);
  return model;
}

Method scaled_method(const Simulation& simulation, const RecordedData& data,
                     const FitOptions& options) {
  const Model simulated = simulated_model(simulation, options);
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
  Method blank{.names = {"alpha_n", "beta_n", "alpha_e", "beta_e"},
               .rises_with_b = simulated.rises_with_b()};
  blank.names.resize(has_energy ? 4 : 2);
  blank.start.resize(blank.names.size());
  blank.parameters = [=](const Method::Unknowns& x) {
    const Response r = response(x);
    std::vector<double> values{r.alpha_n, r.beta_n, r.alpha_e, r.beta_e};
    values.resize(x.size());
    return values;
  };
  const Moments noise = start.apply(simulated.average_moments(0, 1));
  const auto on_model = [=, threads = options.threads](const Model& unscaled,
                                                       Mixture::Precision precision) {
    Method method = blank;
    method.model = [=](const Method::Unknowns& x) {
      Model model = unscaled;
      model.response = response(x);
      return model;
    };
    method.probabilities = [=, model = method.model](const Method::Unknowns& x, const Grid& bins) {
      return Mixture(model(x), precision).bin_probabilities(bins, noise, on_threads(threads));
    };
    return method;
  };
  Method method = on_model(simulated, Mixture::Precision::full);
  method.replica = [=, &simulation, degree = options.degree](std::size_t index) {
    const std::vector<SliceSums> slices = simulation.replica(index);
    return on_model({.curves = fit_moment_curves(slices, has_energy, degree),
                     .kernel = simulated.kernel,
                     .impact_parameter = impact_parameter_map(slices)},
                    Mixture::Precision::single);
  };
  method.events = [&simulation, model = method.model](const Method::Unknowns& x) {
    return as_detected(simulation.sample(), model(x));
  };
  return method;
}

}  // namespace centmon
