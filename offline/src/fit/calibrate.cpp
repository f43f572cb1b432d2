#include "centmon/offline/calibrate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "centmon/core/version.hpp"
#include "classes/class_scheme.hpp"
#include "fit/doubts.hpp"
#include "fit/method.hpp"

namespace centmon {
namespace {

constexpr double least_fitted_events = 100;

void require(bool holds, const std::string& option, const std::string& rule) {
  if (!holds) throw InputError(option + " " + rule);
}

Provenance provenance_of(const std::vector<Simulation>& simulations, const RecordedData& data,
                         const FitOptions& options) {
  Provenance provenance{.program_version = version()};
  for (const Simulation& simulation : simulations) provenance.inputs.push_back(simulation.source);
  provenance.inputs.push_back(data.source);
  const auto text = [](const std::optional<double>& value, const char* otherwise) {
    return value ? fmt::format("{}", *value) : otherwise;
  };
  provenance.options = {{"observables", data.has_energy() ? "n_hits,e_sp" : "n_hits"},
                        {"anchor", text(options.anchor, "auto")},
                        {"fit-max", text(options.fit_max, "none")},
                        {"epsilon", options.epsilon ? fmt::format("{},{}", options.epsilon->value,
                                                                  options.epsilon->error)
                                                    : "free"},
                        {"edges", fmt::format("{}", fmt::join(options.edges, ","))},
                        {"degree", std::to_string(options.degree)},
                        {"energy-scale", text(options.energy_scale, "auto")},
                        {"guard", fmt::format("{}", options.guard)}};
  return provenance;
}

void require_events_above(double anchor, const RecordedData& data) {
  const std::vector<double>& edges = data.histogram.grid.n_edges;
  const Histogram above =
      data.histogram.rebinned({.n_edges = {anchor, std::max(anchor, edges.back()) + 1}});
  const double events = above.counts[0] / data.variance_per_count;
  if (events < least_fitted_events) {
    throw InputError(
        fmt::format("the data have {:.0f} events above the anchor of {:g}, and a fit needs at "
                    "least {}; half of "
                    "them have under {:.3g} hits",
                    events, anchor, least_fitted_events,
                    histogram_quantile(edges, data.histogram.column_sums(), 0.5)));
  }
}

RangeFit fit_method(Method method, const RecordedData& data, const FitOptions& options,
                    std::vector<std::string>& warnings) {
  double anchor = options.anchor.value_or(0);
  if (!options.anchor) {
    report(options.progress, "looking for the anchor");
    const AnchorScan scan = scan_anchors(method, data, options);
    if (!scan.settled) {
      warnings.emplace_back(
          "Epsilon was still moving at the highest anchors tried: the trigger may not be fully "
          "efficient anywhere, or the model does not describe the data.");
    }
    anchor = scan.fits[scan.chosen].summary.anchor;
    method.start = scan.fits[scan.chosen].unknowns();
  }
  report(options.progress, fmt::format("fitting above {:g} hits", anchor));
  RangeFit fit = fit_above(anchor, method, data, options);
  if (!fit.converged()) throw FitError("the fit did not converge: " + fit.likelihood.failure);
  return fit;
}

}  // namespace

void FitOptions::check() const {
  require(!anchor || (std::isfinite(*anchor) && *anchor >= 0), "--anchor", "must be 0 or more");
  require(!fit_max || (std::isfinite(*fit_max) && *fit_max > anchor.value_or(0)), "--fit-max",
          "must be above the anchor");
  require(!epsilon || (epsilon->value > 0 && epsilon->value <= 1 && epsilon->error >= 0),
          "--epsilon", "must be above 0 and at most 1, and its error not negative");
  require(edges.size() >= 2 && edges.size() <= max_classes + 1 && edges.front() == 0 &&
              edges.back() <= 100 &&
              std::ranges::adjacent_find(edges, [](double a, double b) { return !(a < b); }) ==
                  edges.end(),
          "--edges",
          fmt::format("must rise from 0 to at most 100, in at most {} steps", max_classes));
  require(degree >= 1 && degree <= 20, "--degree", "must be from 1 to 20");
  require(!energy_scale || (std::isfinite(*energy_scale) && *energy_scale > 0), "--energy-scale",
          "must be above 0");
  require(guard >= 0 && guard <= 1, "--guard", "must be from 0 to 1");
}

Calibration calibrate(const std::vector<Simulation>& simulations, const RecordedData& data,
                      const FitOptions& options) {
  options.check();
  if (simulations.empty()) throw InputError("the fit needs a simulation: give --sim");
  const Simulation& simulation = simulations.front();
  if (simulation.has_energy() != data.has_energy()) {
    throw InputError("the simulation and the data must have the same observables");
  }
  require_events_above(options.anchor.value_or(0), data);

  Calibration calibration{.hits = data.hits,
                          .energy = data.energy,
                          .data = data.histogram.rebinned(data.monitor_grid),
                          .provenance = provenance_of(simulations, data, options)};
  const auto warn = [&](const std::vector<std::string>& more) {
    calibration.warnings.insert(calibration.warnings.end(), more.begin(), more.end());
  };
  report(options.progress, "fitting the simulation's moments");
  const Model simulated = simulated_model(simulation, options);
  warn(simulation.warnings);
  warn(data.warnings);
  warn(minimum_bias_warnings(simulated));

  const Method method = scaled_method(simulated, data);
  const RangeFit fit = fit_method(method, data, options, calibration.warnings);
  calibration.model = method.model(fit.unknowns());
  calibration.fit = fit.summary;
  refuse_nonsense(calibration);

  report(options.progress, "dividing the model into classes");
  calibration.classes = make_classes(calibration, options);
  warn(doubts_about(calibration));
  // The round trip sets the id, so results are the same before and after saving.
  return parse_calibration(serialize_calibration(calibration), "the new calibration");
}

}  // namespace centmon
