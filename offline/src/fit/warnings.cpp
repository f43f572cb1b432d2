#include "fit/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "centmon/core/mixture.hpp"
#include "fit/method.hpp"

namespace centmon {
namespace {

constexpr double worrying_misplaced_share = 0.08;
constexpr double worrying_smooth_misfit = 0.02;
constexpr double least_significance = 4;
constexpr double worrying_loss = 0.02;
constexpr double worrying_excess = 0.05;
/// How far ε may move with the anchor, as a fraction of itself.
constexpr double worrying_anchor_shift = 0.04;
constexpr double hopeless_misplaced_share = 0.6;
/// The variance that β adds to central events, over the scaled simulation's.
constexpr double worrying_widening = 2;

void warn_of_misfit(const FitSummary& fit, std::vector<std::string>& warnings) {
  const char* const advice = fit.method == "adaptive"
                                 ? "Try a tighter `anchor`, `fit_max` or `pileup` for events above "
                                   "the knee, and a simulation closer to this detector."
                                 : "Check that the trigger is fully efficient above the anchor, "
                                   "and try `method = adaptive` with an outside `epsilon`.";
  if (fit.misplaced_share > worrying_misplaced_share) {
    warnings.push_back(fmt::format(
        "The model does not describe the data: {:.0f}% of the fitted events are misplaced. {}",
        100 * fit.misplaced_share, advice));
  } else if (fit.smooth_misfit > worrying_smooth_misfit &&
             fit.smooth_misfit_significance > least_significance) {
    warnings.push_back(fmt::format(
        "The data differ smoothly from the model, in {:.1f}% of the fitted events ({:.0f} sigma), "
        "as when a "
        "detector saturates or the generator is another. That can bias epsilon and b. {}",
        100 * fit.smooth_misfit, fit.smooth_misfit_significance, advice));
  }
}

/// Without a turn-on in the fit, the trigger must be efficient wherever events were fitted.
void warn_of_masks(const FitSummary& fit, const std::vector<MaskCount>& masks,
                   std::vector<std::string>& warnings) {
  MaskCount sum;
  for (const MaskCount& point : masks) {
    if (fit.upper_anchor ? point.n_hits > *fit.upper_anchor : point.n_hits < fit.anchor) continue;
    sum = {0, sum.total + point.total, sum.passed + point.passed, sum.variance + point.variance};
  }
  const double loss = 1 - sum.passed / sum.total;
  if (!(loss > worrying_loss + 3 * std::sqrt(worrying_loss * sum.variance) / sum.total)) return;
  warnings.push_back(
      fmt::format("By the masks the trigger loses {:.0f}% of the events within the anchor, where "
                  "{} takes it to lose none. "
                  "Tighten `anchor`, or check that the reference has no background.",
                  100 * loss, fit.turn_on ? "the daemon's refit" : "the fit"));
}

void warn_of_widths(const Model& model, std::vector<std::string>& warnings) {
  const Moments ratios = widening(model);
  const auto compare = [&](const char* name, double ratio) {
    if (ratio > 1 + worrying_widening || ratio < 1 / (1 + worrying_widening)) {
      warnings.push_back(fmt::format(
          "The data's {} fluctuates {:.2f} times as much as the simulation's at fixed b. The "
          "simulation does not describe this detector, or the fit has hidden a misfit in beta.",
          name, std::sqrt(ratio)));
    }
  };
  compare("n_hits", ratios.variance_n);
  compare("e_sp", ratios.variance_e);
}

/// A trigger only loses events, so just beyond the anchor the data cannot exceed the model.
void warn_of_excess(const Calibration& calibration, std::vector<std::string>& warnings) {
  const FitSummary& fit = calibration.fit;
  const Grid columns{.n_edges = calibration.data.grid.n_edges};
  const std::vector<double> data = calibration.data.column_sums();
  Model hits = calibration.model;
  hits.curves.log_mean_e = {};
  const std::vector<double> model = Mixture(hits).bin_probabilities(columns);
  double excess = 0;
  double largest = 0;
  for (std::size_t step = 0; step < data.size(); ++step) {
    const std::size_t i = fit.upper_anchor ? step : data.size() - 1 - step;
    const double centre = columns.column(i).centre();
    if (fit.upper_anchor ? centre < *fit.upper_anchor : centre > fit.anchor) continue;
    excess += data[i] / calibration.data.total() - model[i] / fit.parameter("epsilon").value;
    largest = std::max(largest, excess);
  }
  if (largest > worrying_excess + 2 * fit.parameter("epsilon").error) {
    warnings.push_back(fmt::format(
        "The model does not describe the data beyond the anchor: it has no place for {:.0f}% of "
        "the recorded events there, and a trigger can only lose events. Look for background, or "
        "for a simulation of another system.",
        100 * largest));
  }
}

void warn_of_sizes(const FitSummary& fit, std::vector<std::string>& warnings) {
  constexpr int least_ndf = 5;
  constexpr double worrying_error = 0.03;
  const FitParameter& epsilon = fit.parameter("epsilon");
  if (fit.ndf < least_ndf || (fit.method != "gamma-fit" &&
                              epsilon.uncertainty.data > 2 * worrying_error * epsilon.value)) {
    warnings.emplace_back(
        "Too few events or bins were fitted to judge the model, or to be the daemon's reference. "
        "Use more data, or an anchor that keeps more of them.");
  }
  if (epsilon.uncertainty.simulation > worrying_error * epsilon.value) {
    warnings.push_back(fmt::format(
        "The simulation is so small that it leaves epsilon uncertain by {:.3f}. Use more events.",
        epsilon.uncertainty.simulation));
  }
}

void warn_of_gamma_fit(const Calibration& calibration, std::vector<std::string>& warnings) {
  const FitParameter& epsilon = calibration.fit.parameter("epsilon");
  const auto& options = calibration.provenance.options;
  if (std::ranges::count(options, std::pair<std::string, std::string>("epsilon", "free")) > 0) {
    warnings.emplace_back(
        "The Gamma fit barely determines epsilon, whatever its error says, and the classes depend "
        "on it. Give an outside value with `epsilon`.");
  } else if (epsilon.value == 1) {
    warnings.emplace_back(
        "This Gamma fit takes the recorded events for all inelastic collisions. Behind a trigger "
        "its classes and b are biased: give the efficiency with `epsilon`.");
  }
  const Chebyshev& log_mean = calibration.model.curves.log_mean_n;
  if (std::ranges::adjacent_find(Nodes::get().c_b, [&](double a, double b) {
        return log_mean(b) > log_mean(a);
      }) != Nodes::get().c_b.end()) {
    warnings.emplace_back(
        "The fitted mean does not fall with b everywhere, so b cannot be trusted.");
  }
}

void warn_of_classes(const ClassScheme& scheme, std::vector<std::string>& warnings) {
  for (const CentralityClass& c : scheme.classes) {
    const double wanted = c.to_percent - c.from_percent;
    const double held =
        100 * (scheme.shares == ClassScheme::Shares::recorded ? c.recorded_share : c.share);
    if (std::abs(held - wanted) > wanted / 3) {
      warnings.push_back(
          fmt::format("The class {:g}-{:g}% holds {:.1f}% of the events, as the observables have "
                      "too few distinct "
                      "values there. Use wider classes.",
                      c.from_percent, c.to_percent, held));
    }
  }
}

}  // namespace

Moments widening(const Model& model) {
  Model unwidened = model;
  unwidened.response.beta_n = 0;
  unwidened.response.beta_e = 0;
  const Moments fitted = model.average_moments(0, 0.5);
  const Moments simulated = unwidened.average_moments(0, 0.5);
  return {.variance_n = fitted.variance_n / simulated.variance_n,
          .variance_e = fitted.variance_e / simulated.variance_e};
}

std::string next_to_try(const FitOptions& options) {
  return std::string(
             "Check that the simulation and the data are of the same system and observables, and "
             "try ") +
         (options.method == FitMethod::adaptive ? "another `anchor`, or `fit_max` below any pile-up"
                                                : "another `anchor`, or `method = adaptive`");
}

void refuse_nonsense(const Calibration& calibration, const FitOptions& options) {
  const FitSummary& fit = calibration.fit;
  const FitParameter& epsilon = fit.parameter("epsilon");
  if (!scales_are_determined(fit)) {
    throw FitError(
        "the fit did not converge: the events within the anchor do not determine alpha. Try an "
        "anchor that keeps more of them");
  }
  if (fit.misplaced_share > hopeless_misplaced_share || !(epsilon.value < 10) ||
      !(epsilon.error < epsilon.value)) {
    throw FitError(fmt::format(
        "the fit did not converge on a description of the data: it misplaces {:.0f}% of the events "
        "and gives epsilon = {:.3g} +- {:.2g}. {}",
        100 * fit.misplaced_share, epsilon.value, epsilon.error, next_to_try(options)));
  }
}

std::vector<std::string> warnings_about(const Calibration& calibration, const RecordedData& data) {
  std::vector<std::string> warnings;
  const FitSummary& fit = calibration.fit;
  warn_of_misfit(fit, warnings);
  const FitParameter& epsilon = fit.parameter("epsilon");
  if (epsilon.value > 1.02 + 3 * epsilon.error) {
    warnings.push_back(fmt::format(
        "Epsilon is {:.2f}, above 1: the data have more events below the anchor than there are "
        "collisions. Look for background, or for a simulation that lacks peripheral events.",
        epsilon.value));
  }
  if (epsilon.uncertainty.anchor >
      worrying_anchor_shift * epsilon.value + 2 * epsilon.uncertainty.data) {
    warnings.push_back(fmt::format(
        "Epsilon moves by {:.3f} when the anchor is tightened. The trigger is not fully efficient "
        "at the anchor, or the model does not describe the data.",
        epsilon.uncertainty.anchor));
  }
  double outside = calibration.data.outside / calibration.data.total();
  if (const std::optional<Pileup>& pileup = calibration.pileup) {
    outside -= pileup->fraction * pileup->shape.rebinned(calibration.data.grid).outside;
  }
  if (outside > 0.005) {
    warnings.push_back(fmt::format(
        "{:.1f}% of the events lie far beyond the rest, as from pile-up, a hot channel, or a "
        "histogram whose axes are too short. They count as recorded, but were not fitted.",
        100 * outside));
  }
  warn_of_sizes(fit, warnings);
  warn_of_excess(calibration, warnings);
  warn_of_masks(fit, data.masks, warnings);
  if (fit.method == "gamma-fit") warn_of_gamma_fit(calibration, warnings);
  warn_of_widths(calibration.model, warnings);
  warn_of_classes(calibration.classes, warnings);
  return warnings;
}

}  // namespace centmon
