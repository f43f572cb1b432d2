#include "fit/doubts.hpp"

#include <fmt/core.h>

#include <cmath>

#include "centmon/core/nodes.hpp"

namespace centmon {
namespace {

constexpr double worrying_misplaced_share = 0.08;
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

void doubt_classes(const ClassScheme& scheme, std::vector<std::string>& doubts) {
  for (const CentralityClass& c : scheme.classes) {
    const double wanted = c.to_percent - c.from_percent;
    if (std::abs(100 * c.share - wanted) > wanted / 3) {
      doubts.push_back(
          fmt::format("The class {:g}-{:g}% holds {:.1f}% of the events, as the observables have "
                      "too few distinct "
                      "values there. Use wider classes.",
                      c.from_percent, c.to_percent, 100 * c.share));
    }
  }
}

}  // namespace

void refuse_nonsense(const Calibration& calibration) {
  const FitSummary& fit = calibration.fit;
  const FitParameter& epsilon = fit.parameter("epsilon");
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
  if (epsilon.value > 1.05 + 2 * epsilon.error) {
    doubts.push_back(fmt::format(
        "Epsilon is {:.2f}, above 1: the data have more events below the anchor than there are "
        "collisions. Look for background, or for a simulation that lacks peripheral events.",
        epsilon.value));
  }
  const double outside = calibration.data.outside / calibration.data.total();
  if (outside > 0.005) {
    doubts.push_back(
        fmt::format("{:.1f}% of the events lie far beyond the rest, as from pile-up or a hot "
                    "channel. They count "
                    "as recorded, but were not fitted.",
                    100 * outside));
  }
  doubt_widths(calibration.model, doubts);
  doubt_classes(calibration.classes, doubts);
  return doubts;
}

}  // namespace centmon
