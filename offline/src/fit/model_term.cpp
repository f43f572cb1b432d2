// The constants rest on the cases of docs/validation.md, "The model's uncertainty", where the truth
// is known and the simulation is not the data's. Each is about the RMS error of those cases.
#include "fit/model_term.hpp"

#include <algorithm>
#include <cmath>

#include "fit/warnings.hpp"

namespace centmon {
namespace {

/// A rigid model puts a given number of hits at the wrong c_b, by this much in ln(c_b / (1 - c_b))
/// even where it fits, and by this much more for each share of the events in a smooth misfit.
constexpr double rank_error_of_good_fit = 0.06;
constexpr double rank_error_per_misfit = 2.5;
/// β can take up a misfit and leave no residual. This is for each factor of e on the hits'
/// variance.
constexpr double rank_error_per_widening = 0.12;

/// The data do not show how well b is resolved, nor the shape of b(c_b). This is the share by which
/// a class's ⟨b⟩ is off for that: with a matched simulation, and more as the data bend it.
constexpr double b_error_unbent = 0.005;
constexpr double b_error_bent = 0.012;
/// Nor do they show the cross-section, if it is not given.
constexpr double b_error_of_cross_section = 0.03;
/// Where nothing was fitted.
constexpr double b_error_extrapolated = 0.08;
constexpr double rank_error_extrapolated = 0.4;

/// For each class, the fraction of its events that lie on the peripheral side of `limit`.
std::vector<double> shares_beyond(double limit, const Calibration& calibration,
                                  const ClassMap& map) {
  const bool rises = calibration.model.rises_with_b();
  std::vector<double> unfitted(calibration.classes.classes.size());
  std::vector<double> all(unfitted.size(), 1e-300);
  for (std::size_t bin = 0; bin < map.cells.size() && limit > 0; ++bin) {
    const ClassMap::Cell& cell = map.cells[bin];
    const double n_hits = map.grid.column(bin / map.grid.rows()).centre();
    all[cell.centrality_class] += cell.weight;
    if (rises ? n_hits > limit : n_hits < limit) unfitted[cell.centrality_class] += cell.weight;
  }
  std::ranges::transform(unfitted, all, unfitted.begin(), std::divides{});
  return unfitted;
}

/// Half the change of `function` as the log-odds of `share` move by `error` either way.
double spread(const std::function<double(double)>& function, double share, double error) {
  const auto moved = [&](double factor) {
    return function(share * factor / (1 - share + share * factor));
  };
  return std::abs(moved(std::exp(error)) - moved(std::exp(-error))) / 2;
}

/// The fraction of ε that the fit decided, and not an outside value.
double weight_of_fit(const FitParameter& epsilon, const FitOptions& options) {
  if (!options.epsilon) return 1;
  if (options.epsilon->error == 0) return 0;
  return std::max(0.0, 1 - std::pow(epsilon.uncertainty.data / options.epsilon->error, 2));
}

}  // namespace

void add_model_terms(Calibration& calibration, const ClassMap& map, const FitOptions& options,
                     const std::function<double(double share)>& cut_at) {
  FitSummary& fit = calibration.fit;
  const std::optional<Bend>& bend = calibration.model.bend;
  const double rank_error =
      std::hypot(bend ? 0 : rank_error_of_good_fit, rank_error_per_misfit * fit.smooth_misfit,
                 rank_error_per_widening * std::log(widening(calibration.model).variance_n));

  // ε is the model's share of the cross-section in the fitted range, over the data's share there.
  FitParameter& epsilon = fit.parameters.back();
  const double fitted = std::min(1.0, epsilon.value * fit.events_fitted / fit.events_recorded);
  if (!bend && !options.epsilon_from_masks) {
    epsilon.uncertainty.model =
        weight_of_fit(epsilon, options) * epsilon.value * rank_error * (1 - fitted);
  }

  // From a quarter for a matched simulation to 1 for an unlike one.
  const double bent = bend ? std::pow(bend->prior_scale, 0.3) : 0;
  const double b_error = std::hypot(b_error_unbent, bent * b_error_bent,
                                    options.cross_section ? 0 : bent * b_error_of_cross_section);
  const ImpactParameterMap& b_at = calibration.model.impact_parameter;
  const ImpactParameterMap c_b_at{b_at.b, b_at.c_b};
  ClassScheme& scheme = calibration.classes;
  const std::vector<double> unfitted =
      shares_beyond(fit.upper_anchor.value_or(fit.anchor), calibration, map);
  const std::vector<double> unseen =
      fit.turn_on ? shares_beyond(fit.turn_on_limit, calibration, map) : unfitted;
  for (std::size_t k = 0; k < scheme.classes.size(); ++k) {
    CentralityClass& c = scheme.classes[k];
    c.extrapolated = bend && unfitted[k] > 0.5;
    // Where a turn-on let the hits be fitted, only the energy is guessed.
    const double guessed = bent * (unfitted[k] + unseen[k]) / 2;
    if (std::isfinite(c.b_mean)) {
      c.b_mean_uncertainty.model =
          std::hypot(spread(b_at, std::clamp(c_b_at(c.b_mean), 0.0, 1.0), rank_error),
                     b_error * c.b_mean, guessed * b_error_extrapolated * c.b_mean);
    }
    if (scheme.has_cuts() && scheme.shares == ClassScheme::Shares::cross_section) {
      c.lower_cut_uncertainty.model = spread(
          cut_at, cut_share(scheme, c), std::hypot(rank_error, guessed * rank_error_extrapolated));
    }
  }
}

}  // namespace centmon
