#include "methods/simulated_model.hpp"

#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

#include "centmon/core/mixture.hpp"
#include "centmon/core/parallel.hpp"
#include "methods/mixture_fit.hpp"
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

/// The mixture is fitted to the sample, so its bootstrap samples reweight the sample, for b(c_b)
/// too.
Model mixture_bootstrap(Model model, const MixtureFit& fit, const Simulation& simulation,
                        std::size_t index) {
  std::vector<double> weights;
  std::vector<ImpactBinSums> b_bins(simulation.state().sums.size());
  for (const SimulatedEvent& event : simulation.sample()) {
    const double sign = (scramble(weights.size()) >> index & 1U) != 0 ? 1 : -1;
    weights.push_back(event.weight * (1 + sign / std::sqrt(event.entries)));
    b_bins[static_cast<std::size_t>(event.b / Simulation::b_bin_fm)].add({{1, 0, event.b}},
                                                                         weights.back());
  }
  model.components = fit.reweighted(weights);
  model.impact_parameter = impact_parameter_map(b_bins);
  return model;
}

/// The factor on b that gives the model this cross-section. Overlapping nuclei nearly always
/// interact, so c_b = π b² / σ but for the most peripheral few per cent.
double b_scale(const ImpactParameterMap& b, double cross_section_barn) {
  constexpr double fm2_per_barn = 100;
  constexpr int last_percent = 95;
  double areas = 0;
  double shares = 0;
  for (int percent = 0; percent < last_percent; ++percent) {
    const double c_b = (percent + 0.5) / 100;
    areas += std::numbers::pi * b(c_b) * b(c_b);
    shares += c_b;
  }
  return std::sqrt(fm2_per_barn * cross_section_barn * shares / areas);
}

Model with_b_scaled(Model model, std::optional<double> cross_section_barn) {
  if (!cross_section_barn) return model;
  const double scale = b_scale(model.impact_parameter, *cross_section_barn);
  for (double& b : model.impact_parameter.b) b *= scale;
  for (MixtureComponent& c : model.components) {
    c.mean[0] *= scale;
    for (std::size_t i = 0; i < c.mean.size(); ++i) {
      c.covariance[0][i] *= scale;
      c.covariance[i][0] *= scale;
    }
  }
  return model;
}

SimulatedModel model_of(const Simulation& simulation, const FitOptions& options) {
  const auto of_b_bins = [has_energy = simulation.has_energy(), degree = options.degree](
                             const std::vector<ImpactBinSums>& b_bins, Kernel kernel) {
    return Model{.curves = fit_moment_curves(b_bins, has_energy, degree),
                 .kernel = kernel,
                 .impact_parameter = impact_parameter_map(b_bins)};
  };
  std::optional<MixtureFit> mixture;
  if (options.kernel == Kernel::Type::mixture) mixture.emplace(simulation, options.threads);
  Model model = of_b_bins(simulation.b_bins(), {.guard = options.guard});
  if (options.energy_scale) {
    model.kernel.scaling = Kernel::Scaling::fixed;
    model.kernel.energy_scale = *options.energy_scale;
  } else if (model.has_energy()) {
    // The other kernels do not scale, but `validate` compares them with the rotated one.
    model.kernel.scaling = likelier_side(model, simulation, options.threads);
  }
  model.kernel.type =
      options.kernel.value_or(model.rises_with_b() ? Kernel::Type::gamma_copula : Kernel{}.type);
  if (!mixture) {
    return {model, [=, &simulation](std::size_t index) {
              return of_b_bins(simulation.bootstrap_sample(index), model.kernel);
            }};
  }
  model.components = mixture->components();
  return {with_b_scaled(model, options.cross_section),
          [=, &simulation, fit = *mixture, barn = options.cross_section](std::size_t index) {
            return with_b_scaled(mixture_bootstrap(model, fit, simulation, index), barn);
          }};
}

std::vector<SimulatedEvent> as_bent(std::vector<SimulatedEvent> events, const Model& model) {
  // The model's b may be scaled to another cross-section, so an event's c_b is its rank.
  std::ranges::stable_sort(events, {}, &SimulatedEvent::b);
  double total = 0;
  for (const SimulatedEvent& event : events) total += event.weight;
  const Nodes& nodes = Nodes::get();
  std::array<RootMap, node_count> maps;
  std::ranges::transform(nodes.c_b, maps.begin(),
                         [&](double c_b) { return RootMap::of(model, c_b); });
  double below = 0;
  for (SimulatedEvent& event : events) {
    const double c_b = (below + event.weight / 2) / total;
    below += event.weight;
    const RootMap& map = maps[nearest_bin(nodes.edges, c_b)];
    const double root_n = std::sqrt(event.n_hits);
    event.b = model.impact_parameter(c_b);
    event.n_hits = std::pow(map.shift_n + map.scale_n * root_n, 2);
    event.e_sp =
        std::pow(map.shift_e + map.scale_e * std::sqrt(event.e_sp) + map.shear * root_n, 2);
  }
  return events;
}

}  // namespace

SimulatedModel SimulatedModel::of(const Simulation& simulation, const FitOptions& options) {
  try {
    return model_of(simulation, options);
  } catch (const InputError& error) {
    throw InputError("the simulation " + simulation.source.name +
                     " cannot be used: " + error.what());
  }
}

/// It compares central events: the trigger does not touch those.
Response starting_response(const Model& simulated, const RecordedData& data, double epsilon) {
  const Grid& grid = data.histogram.grid;
  const std::vector<double> columns = data.histogram.column_sums();
  const bool rises = simulated.rises_with_b();
  // An observable that rises with b may be nearly zero in the most central events.
  const double share = rises ? 0.6 : 0.05;
  Response start{
      .alpha_n = std::max(data.hits.cell,
                          histogram_quantile(grid.n_edges, columns, rises ? share : 1 - share)) /
                 simulated.moments(share * epsilon).mean_n};
  if (simulated.has_energy()) {
    // The energy may be small at either end, so its mean over all but peripheral events is used.
    const double median = histogram_quantile(grid.n_edges, columns, 0.5);
    const Histogram central = data.histogram.rebinned(
        {.n_edges = {rises ? grid.n_edges.front() : median, rises ? median : grid.n_edges.back()},
         .e_edges = grid.e_edges});
    start.alpha_e = histogram_quantile(grid.e_edges, central.counts, 0.5) /
                    simulated.average_moments(0, epsilon / 2).mean_e;
  }
  return start;
}

Method responding(Method blank, const std::function<void(Model&, const Method::Unknowns&)>& respond,
                  const SimulatedModel& simulated, const Simulation& simulation,
                  const Moments& noise, int threads) {
  blank.rises_with_b = simulated.model.rises_with_b();
  blank.simulated_events = effective_events(simulation);
  const auto on_model = [=](const Model& own, Mixture::Precision precision) {
    Method method = blank;
    method.model = [=](const Method::Unknowns& x) {
      Model model = own;
      respond(model, x);
      return model;
    };
    method.probabilities = [=, model = method.model](const Method::Unknowns& x, const Grid& bins) {
      return Mixture(model(x), precision).bin_probabilities(bins, noise, on_threads(threads));
    };
    return method;
  };
  Method method = on_model(simulated.model, Mixture::Precision::full);
  method.bootstrap = [=, bootstrap = simulated.bootstrap](std::size_t index) {
    return on_model(bootstrap(index), Mixture::Precision::single);
  };
  method.events = [&simulation, model = method.model](const Method::Unknowns& x) {
    return as_detected(simulation.sample(), model(x));
  };
  return method;
}

std::vector<SimulatedEvent> as_detected(std::vector<SimulatedEvent> events, const Model& model) {
  if (model.bend) return as_bent(std::move(events), model);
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

}  // namespace centmon
