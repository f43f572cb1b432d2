#include "fit/doubts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "centmon/core/mixture.hpp"
#include "fit/method.hpp"

namespace centmon {
namespace {

constexpr double worrying_misplaced_share = 0.08;
constexpr double worrying_excess = 0.05;
/// How far ε may move with the anchor, as a share of itself.
constexpr double worrying_anchor_shift = 0.04;
constexpr double hopeless_misplaced_share = 0.6;
/// The variance that β adds to central events, over the scaled simulation's.
constexpr double worrying_widening = 2;

void doubt_widths(const Model& model, std::vector<std::string>& doubts) {
  Model unwidened = model;
  unwidened.response.beta_n = 0;
  unwidened.response.beta_e = 0;
  const Moments fitted = model.average_moments(0, 0.5);
  const Moments simulated = unwidened.average_moments(0, 0.5);
  const auto compare = [&](const char* name, double ratio) {
    if (ratio > 1 + worrying_widening || ratio < 1 / (1 + worrying_widening)) {
      doubts.push_back(fmt::format(
          "The data's {} fluctuates {:.2f} times as much as the simulation's at fixed b. The "
          "simulation does not describe this detector, or the fit has hidden a misfit in beta.",
          name, std::sqrt(ratio)));
    }
  };
  compare("n_hits", fitted.variance_n / simulated.variance_n);
  compare("e_sp", fitted.variance_e / simulated.variance_e);
}

/// A trigger only loses events, so just beyond the anchor the data cannot exceed the model.
void doubt_excess(const Calibration& calibration, std::vector<std::string>& doubts) {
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
    doubts.push_back(fmt::format(
        "The model does not describe the data beyond the anchor: it has no place for {:.0f}% of "
        "the recorded events there, and a trigger can only lose events. Look for background, or "
        "for a simulation of another system.",
        100 * largest));
  }
}

void doubt_sizes(const FitSummary& fit, std::vector<std::string>& doubts) {
  constexpr int least_ndf = 5;
  constexpr double worrying_error = 0.03;
  const FitParameter& epsilon = fit.parameter("epsilon");
  if (fit.ndf < least_ndf || (fit.method != "gamma-fit" &&
                              epsilon.uncertainty.data > 2 * worrying_error * epsilon.value)) {
    doubts.emplace_back(
        "Too few events or bins were fitted to judge the model, or to be the daemon's reference. "
        "Use more data, or an anchor that keeps more of them.");
  }
  if (epsilon.uncertainty.simulation > worrying_error * epsilon.value) {
    doubts.push_back(fmt::format(
        "The simulation is so small that it leaves epsilon uncertain by {:.3f}. Use more events.",
        epsilon.uncertainty.simulation));
  }
}

void doubt_gamma_fit(const Calibration& calibration, std::vector<std::string>& doubts) {
  const FitParameter& epsilon = calibration.fit.parameter("epsilon");
  const auto& options = calibration.provenance.options;
  if (std::ranges::count(options, std::pair<std::string, std::string>("epsilon", "free")) > 0) {
    doubts.emplace_back(
        "The Gamma fit barely determines epsilon, whatever its error says, and the classes depend "
        "on it. Give an outside value with --epsilon.");
  } else if (epsilon.value == 1) {
    doubts.emplace_back(
        "This Gamma fit takes the recorded events for all inelastic collisions. Behind a trigger "
        "its classes and b are biased: give the efficiency with --epsilon.");
  }
  const Chebyshev& log_mean = calibration.model.curves.log_mean_n;
  if (std::ranges::adjacent_find(Nodes::get().c_b, [&](double a, double b) {
        return log_mean(b) > log_mean(a);
      }) != Nodes::get().c_b.end()) {
    doubts.emplace_back("The fitted mean does not fall with b everywhere, so b cannot be trusted.");
  }
}

void doubt_classes(const ClassScheme& scheme, std::vector<std::string>& doubts) {
  for (const CentralityClass& c : scheme.classes) {
    const double wanted = c.to_percent - c.from_percent;
    const double held =
        100 * (scheme.shares == ClassScheme::Shares::recorded ? c.recorded_share : c.share);
    if (std::abs(held - wanted) > wanted / 3) {
      doubts.push_back(
          fmt::format("The class {:g}-{:g}% holds {:.1f}% of the events, as the observables have "
                      "too few distinct "
                      "values there. Use wider classes.",
                      c.from_percent, c.to_percent, held));
    }
  }
}

}  // namespace

void refuse_nonsense(const Calibration& calibration) {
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
        "and gives epsilon = {:.3g} +- {:.2g}. Check that the simulation and the data are of the "
        "same system and observables",
        100 * fit.misplaced_share, epsilon.value, epsilon.error));
  }
}

std::vector<std::string> doubts_about(const Calibration& calibration) {
  std::vector<std::string> doubts;
  const FitSummary& fit = calibration.fit;
  if (fit.misplaced_share > worrying_misplaced_share) {
    doubts.push_back(
        fmt::format("The model does not describe the data: {:.0f}% of the fitted events are "
                    "misplaced. Check the "
                    "simulation, and that the trigger is fully efficient above the anchor.",
                    100 * fit.misplaced_share));
  }
  const FitParameter& epsilon = fit.parameter("epsilon");
  if (epsilon.value > 1.02 + 3 * epsilon.error) {
    doubts.push_back(fmt::format(
        "Epsilon is {:.2f}, above 1: the data have more events below the anchor than there are "
        "collisions. Look for background, or for a simulation that lacks peripheral events.",
        epsilon.value));
  }
  if (epsilon.uncertainty.anchor >
      worrying_anchor_shift * epsilon.value + 2 * epsilon.uncertainty.data) {
    doubts.push_back(fmt::format(
        "Epsilon moves by {:.3f} when the anchor is tightened. The trigger is not fully efficient "
        "at the anchor, or the model does not describe the data.",
        epsilon.uncertainty.anchor));
  }
  double outside = calibration.data.outside / calibration.data.total();
  if (const std::optional<Pileup>& pileup = calibration.pileup) {
    outside -= pileup->fraction * pileup->shape.rebinned(calibration.data.grid).outside;
  }
  if (outside > 0.005) {
    doubts.push_back(
        fmt::format("{:.1f}% of the events lie far beyond the rest, as from pile-up or a hot "
                    "channel. They count "
                    "as recorded, but were not fitted.",
                    100 * outside));
  }
  doubt_sizes(fit, doubts);
  doubt_excess(calibration, doubts);
  if (fit.method == "gamma-fit") doubt_gamma_fit(calibration, doubts);
  doubt_widths(calibration.model, doubts);
  doubt_classes(calibration.classes, doubts);
  return doubts;
}

}  // namespace centmon
