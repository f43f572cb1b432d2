#include "centmon/offline/calibrate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "centmon/core/parallel.hpp"
#include "centmon/core/version.hpp"
#include "classes/class_scheme.hpp"
#include "fit/method.hpp"
#include "fit/uncertainties.hpp"
#include "fit/warnings.hpp"
#include "methods/masks.hpp"
#include "methods/pileup.hpp"
#include "period/run_hint.hpp"

namespace centmon {
namespace {

constexpr double least_fitted_events = 100;
constexpr std::size_t least_fitted_columns = 4;
/// No step has work for more.
constexpr int most_threads = stripe_count;

Provenance provenance_of(const std::vector<Simulation>& simulations, const RecordedData& data,
                         const FitOptions& options) {
  Provenance provenance{.program_version = version(), .options = options.listed()};
  for (const Simulation& simulation : simulations) provenance.inputs.push_back(simulation.source);
  provenance.inputs.push_back(data.source);
  provenance.options.emplace(provenance.options.begin(), "observables",
                             data.has_energy() ? "n_hits,e_sp" : "n_hits");
  return provenance;
}

void require_events_within(double anchor, bool rises_with_b, const RecordedData& data) {
  const std::vector<double>& edges = data.histogram.grid.n_edges;
  const bool below = rises_with_b && anchor > 0;
  const Histogram kept =
      data.histogram.rebinned({.n_edges = {below ? edges.front() : anchor,
                                           below ? anchor : std::max(anchor, edges.back()) + 1}});
  const double variance =
      kept.variances.empty() ? kept.counts[0] * data.variance_per_count : kept.variances[0];
  const double events = variance > 0 ? kept.counts[0] * kept.counts[0] / variance : 0;
  if (events < least_fitted_events) {
    throw InputError(fmt::format(
        "the data have {:.0f} events {} the anchor of {:g}, and a fit needs at least {}; half of "
        "them have under {:.3g} hits{}",
        events, below ? "below" : "above", anchor, least_fitted_events,
        histogram_quantile(edges, data.histogram.column_sums(), 0.5),
        data.histogram.total() < 2 ? ". The counts look normalised: give numbers of events" : ""));
  }
}

/// One method for each simulation, the first being the calibration's.
std::vector<Method> methods_for(const std::vector<Simulation>& simulations,
                                const RecordedData& data, const FitOptions& options,
                                std::vector<std::string>& warnings) {
  if (options.method == FitMethod::gamma_fit) {
    if (!simulations.empty()) warnings.emplace_back("The Gamma fit did not use the simulation.");
    return {gamma_method(data, options)};
  }
  if (simulations.empty()) throw InputError("the fit needs a simulation: give `sim`");
  report(options.progress, options.kernel == Kernel::Type::mixture
                               ? "fitting a mixture to the simulation"
                               : "fitting the simulation's moments");
  std::vector<Method> methods;
  for (const Simulation& simulation : simulations) {
    const bool glauber = options.method == FitMethod::glauber;
    if (!glauber && simulation.has_energy() != data.has_energy()) {
      throw InputError("the simulation and the data must have the same observables");
    }
    const auto responding = options.method == FitMethod::adaptive ? adaptive_method : scaled_method;
    const Method& method =
        methods.emplace_back((glauber ? glauber_method : responding)(simulation, data, options));
    if (method.rises_with_b != methods.front().rises_with_b) {
      throw InputError("n_hits rises with b in one simulation, and falls in another");
    }
    warnings.insert(warnings.end(), simulation.warnings.begin(), simulation.warnings.end());
    for (const std::string& warning : minimum_bias_warnings(method.model(method.start))) {
      warnings.push_back(simulations.size() > 1 ? simulation.source.name + ": " + warning
                                                : warning);
    }
    if (glauber && method.bounds.front().width() == 0) {
      warnings.push_back(simulation.source.name + " has no n_coll, so f was fixed at 1.");
    }
  }
  return methods;
}

RangeFit converged_fit(double anchor, const Method& method, const RecordedData& data,
                       const FitOptions& options) {
  RangeFit fit = fit_with_anchor(anchor, method, data, options);
  if (!fit.converged()) {
    throw FitError("the fit did not converge: " + fit.likelihood.failure + ". " +
                   next_to_try(options));
  }
  return fit;
}

/// Without an anchor it scans for one, and leaves the scan's fits in `trials`.
RangeFit fit_method(std::optional<double> given, Method method, const RecordedData& data,
                    const FitOptions& options, std::vector<RangeFit>& trials,
                    std::vector<std::string>& warnings) {
  double anchor = given.value_or(0);
  require_events_within(anchor, method.rises_with_b, data);
  if (!given) {
    report(options.progress, "looking for the anchor");
    AnchorScan scan = scan_anchors(method, data, options);
    if (!scan.settled) {
      warnings.emplace_back(
          "The fit moves with the anchor over the whole range, so the anchor was put where it "
          "moves least. The trigger may not be fully "
          "efficient anywhere, or the model describes the data only roughly.");
    }
    anchor = scan.fits[scan.chosen].anchor;
    method.start = scan.fits[scan.chosen].unknowns();
    trials = std::move(scan.fits);
  }
  const bool below = method.rises_with_b && anchor > 0;
  report(options.progress, fmt::format("fitting {} {:g} hits", below ? "below" : "above", anchor));
  return converged_fit(anchor, method, data, options);
}

/// An outside ε can hide a disagreement, so the fit is repeated without it.
void compare_with_free_epsilon(Estimate outside, const RangeFit& fit, Method method,
                               const RecordedData& data, FitOptions options,
                               std::vector<std::string>& warnings) {
  options.epsilon.reset();
  method.start = fit.unknowns();
  const RangeFit free = fit_with_anchor(fit.anchor, method, data, options);
  if (!free.converged()) return;
  const Estimate own = free.likelihood.epsilon();
  if (std::abs(own.value - outside.value) < 0.04 + 3 * std::hypot(own.error, outside.error)) return;
  warnings.push_back(
      fmt::format("Without `epsilon = {:g}` the fit gives {:.3f} +- {:.3f}, which the daemon will "
                  "show too. The outside value or the simulation is wrong.",
                  outside.value, own.value, own.error));
}

/// The anchor of an adaptive fit that was given none, or else the given one. It puts the methods
/// behind the masks' turn-on, if they show one that suits them.
std::optional<double> prepare_anchor(std::vector<Method>& methods, const RecordedData& data,
                                     const FitOptions& options,
                                     std::vector<std::string>& warnings) {
  if (options.method != FitMethod::adaptive || !options.epsilon) return options.anchor;
  const bool rises = methods.front().rises_with_b;
  const auto turn_on = options.epsilon_from_masks ? TurnOnFit::of(data.masks) : std::nullopt;
  if (!turn_on || (turn_on->curve.slope < 0) != rises) {
    if (options.epsilon_from_masks && options.epsilon->value < 0.95) {
      warnings.emplace_back(
          "The masks show no turn-on against n_hits, so nothing was fitted beyond the anchor. "
          "Check "
          "that the reference takes all collisions, and that the bits are right.");
    }
    return options.anchor.value_or(cautious_anchor(options.epsilon->value, rises, data));
  }
  for (Method& method : methods) method = with_turn_on(method, *turn_on);
  // At 99% of the plateau, unless that leaves too few events.
  const double efficient = data.hits.cell_of(turn_on->hits_at(2.326)).high + data.hits.step / 2;
  const double tightest = anchor_keeping(0.25, data.histogram, rises, data);
  return options.anchor.value_or(rises ? std::max(efficient, tightest)
                                       : std::min(efficient, tightest));
}

Calibration calibrate_as_given(const std::vector<Simulation>& simulations, const RecordedData& data,
                               const FitOptions& options) {
  Calibration calibration{.hits = data.hits,
                          .energy = data.energy,
                          .data = data.histogram.rebinned(data.monitor_grid),
                          .provenance = provenance_of(simulations, data, options),
                          .warnings = data.warnings};
  std::vector<Method> methods = methods_for(simulations, data, options, calibration.warnings);
  const std::optional<double> anchor = prepare_anchor(methods, data, options, calibration.warnings);
  Histogram pairs = options.pileup ? pileup_shape(calibration.data, 0) : Histogram{};
  std::vector<RangeFit> trials;
  RangeFit fit =
      fit_method(anchor, options.pileup ? with_pileup(methods.front(), pairs) : methods.front(),
                 data, options, trials, calibration.warnings);
  if (options.pileup) {
    pairs = pileup_shape(calibration.data, fit.summary.parameter("pileup").value);
    for (Method& each : methods) each = with_pileup(each, pairs);
    fit = converged_fit(fit.anchor, fit.continuing(methods.front()), data, options);
  }
  const Method& method = methods.front();
  calibration.model = method.model(fit.unknowns());
  if (calibration.model.bend) calibration.model.bend->prior_scale = fit.prior_scale.value_or(1);
  calibration.fit = fit.summary;
  for (const RangeFit& trial : trials) note_trial(calibration.fit, trial);
  if (!options.epsilon) note_trial(calibration.fit, fit);
  refuse_nonsense(calibration, options);
  if (data.has_energy() && fit.bins.grid.columns() < least_fitted_columns) {
    calibration.warnings.push_back(
        fmt::format("The fitted events lie in only {} bins of n_hits, too few to tell how it "
                    "changes with b. Use finer bins, or "
                    "an anchor that keeps more events.",
                    fit.bins.grid.columns()));
  }
  if (options.epsilon &&
      (options.method == FitMethod::scaled || options.method == FitMethod::glauber))
    compare_with_free_epsilon(*options.epsilon, fit, method, data, options, calibration.warnings);
  if (options.pileup) calibration.pileup = describe_pileup(calibration, pairs, options);

  report(options.progress, "dividing the model into classes");
  ClassMap map = ClassMap::of(calibration, data, options);
  if (method.approximate_model) map.use_shares(method.probabilities(fit.unknowns(), map.grid));
  calibration.classes = make_classes(calibration, map, options);

  report(options.progress, "estimating the uncertainties");
  add_uncertainties(calibration, method, fit, {methods.begin() + 1, methods.end()}, map, data,
                    options);
  if (method.events) {
    add_class_means(calibration.classes, map, method.events(fit.unknowns()),
                    simulations.front().further_names, options.sigma_nn_mb);
  }
  if (calibration.model.bend && data.has_energy() &&
      options.shares == ClassScheme::Shares::cross_section) {
    match_cuts_to_data(calibration.classes, std::move(map), fit.likelihood.epsilon().value,
                       options.threads);
  }
  for (std::string& warning : warnings_about(calibration, data))
    calibration.warnings.push_back(std::move(warning));
  if (std::string hint = run_hint(data, &calibration, options.threads); !hint.empty())
    calibration.warnings.push_back(std::move(hint));
  // The round trip sets the id, so results are the same before and after saving.
  return parse_calibration(serialize_calibration(calibration), "the new calibration");
}

/// With what the method implies, and what the data supply.
FitOptions completed_options(FitOptions options, const RecordedData& data) {
  if (options.method == FitMethod::adaptive) {
    options.kernel = Kernel::Type::mixture;
    options.posterior_classes = true;
  }
  if (options.epsilon_from_masks) {
    options.epsilon = mask_efficiency(data.masks);
    report(options.progress, fmt::format("the masks give epsilon = {:.4f} +- {:.4f}",
                                         options.epsilon->value, options.epsilon->error));
  }
  if (data.cut_off) {
    options.fit_max =
        std::min(options.fit_max.value_or(HUGE_VAL), *data.cut_off - data.hits.step / 2);
  }
  return options;
}

}  // namespace

Calibration calibrate(const std::vector<Simulation>& simulations, const RecordedData& data,
                      const FitOptions& given) try {
  given.check();
  const FitOptions options = completed_options(given, data);
  const ThreadTeam team(std::min(static_cast<int>(thread_count(options.threads)), most_threads));
  if (fits_energy(options.method)) return calibrate_as_given(simulations, data, options);

  RecordedData hits = data;
  hits.energy = {};
  hits.histogram = data.histogram.rebinned({.n_edges = data.histogram.grid.n_edges});
  hits.monitor_grid.e_edges.clear();
  FitOptions completed = options;
  if (options.method == FitMethod::gamma_fit && !options.anchor && !options.search_anchor) {
    // As published: the recorded events are all that there are, and all are fitted.
    completed.epsilon = options.epsilon.value_or(Estimate{1, 0});
    if (completed.epsilon->value == 1) completed.anchor = 0;
  }
  if (options.method != FitMethod::gamma_fit || completed.epsilon)
    return calibrate_as_given(simulations, hits, completed);
  // Above an anchor, a change of ε only stretches c_b, which the three a's undo almost exactly.
  try {
    Calibration free = calibrate_as_given(simulations, hits, completed);
    const FitParameter& epsilon = free.fit.parameter("epsilon");
    if (epsilon.value <= 1 && epsilon.error < 0.1) return free;
  } catch (const FitError&) {
    report(options.progress, "there is no minimum with a free epsilon");
  }
  report(options.progress, "the data do not determine epsilon, so it is held at 1");
  completed.epsilon = Estimate{1, 0};
  return calibrate_as_given(simulations, hits, completed);
} catch (const FitError& error) {
  const std::string hint = run_hint(data, nullptr, given.threads);
  if (hint.empty()) throw;
  throw FitError(std::string(error.what()) + "\n" + hint);
}

}  // namespace centmon
