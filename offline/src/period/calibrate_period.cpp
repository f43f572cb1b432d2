#include <fmt/core.h>

#include "period/corrected_events.hpp"
#include "period/gain_fit.hpp"

namespace centmon {
namespace {

Histogram removed_events(const RunPeriod& period, const Grid& grid) {
  Histogram removed = Histogram::empty(grid);
  for (const RunPeriod::Event& event : period.removed.events) {
    removed.fill(event.n_hits, event.e_sp,
                 event.weight * static_cast<double>(period.removed.stride));
  }
  return removed;
}

/// The events of an archive were selected, defined and corrected by the daemon, as later ones must
/// be.
Corrections after(const Corrections& applied, Corrections fitted) {
  if (applied.empty()) return fitted;
  Corrections both = applied;
  both.runs = std::move(fitted.runs);
  if (!applied.has_gains())
    std::tie(both.step_n, both.step_e) = std::tie(fitted.step_n, fitted.step_e);
  return both;
}

}  // namespace

Calibration calibrate(const std::vector<Simulation>& simulations, const RunPeriod& period,
                      const FitOptions& options) {
  options.check();
  double selected = 0;
  for (const auto& [number, run] : period.runs) selected += run.data.weight;
  if (selected == 0) {
    throw InputError(period.removed.weight > 0 ? "the selection '" + period.options.where +
                                                     "' keeps none of the data's events"
                                               : "the data have no events");
  }
  Corrections corrections = rough_gains(period);
  RecordedData data = CorrectedEvents(period, corrections).data();
  if (corrections.has_gains()) {
    report(options.progress, "fitting a first model, for the gains to refer to");
    FitOptions first = options;
    first.quick = true;
    const Calibration reference = calibrate(simulations, data, first);
    report(options.progress, fmt::format("fitting the gains of {} runs and {} curves",
                                         corrections.runs.size(), corrections.curves.size()));
    std::vector<std::string> warnings = period.warnings;
    corrections =
        fit_gains(period, std::move(corrections), reference, data, options.threads, warnings);
    data = CorrectedEvents(period, corrections).data();
    data.warnings = std::move(warnings);
  }
  Calibration calibration = calibrate(simulations, data, options);
  const double epsilon = calibration.fit.parameter("epsilon").value;
  for (RunConstants& run : corrections.runs)
    run.epsilon = {epsilon * run.epsilon.value, epsilon * run.epsilon.error};
  if (!corrections.where.empty()) {
    corrections.selected_share = selected / (selected + period.removed.weight);
    corrections.removed = removed_events(period, calibration.data.grid);
  }
  calibration.corrections = after(period.applied, std::move(corrections));
  // The round trip sets the id.
  return parse_calibration(serialize_calibration(calibration), "the new calibration");
}

}  // namespace centmon
