#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "centmon/offline/calibrate.hpp"

namespace centmon {

/// A way to describe the data with a few unknowns. They are scaled so that a change of 1 is large.
struct Method {
  using Unknowns = std::vector<double>;
  using Probabilities = std::function<std::vector<double>(const Unknowns&, const Grid&)>;

  std::vector<std::string> names;  ///< Of the parameters that users see; ε is not among them.
  std::function<std::vector<double>(const Unknowns&)> parameters;
  std::function<Model(const Unknowns&)> model;
  /// Each bin's probability for an inelastic event.
  Probabilities probabilities;
  Unknowns start;
  /// Empty, or a range for each unknown. One that the data push out of it is held at its end.
  std::vector<Interval> bounds;
  /// With pile-up: its share of the recorded events in each bin.
  Probabilities background;
  /// If there is a simulation: the same method on one of its bootstrap samples.
  std::function<Method(std::size_t)> bootstrap;
  /// If there is a simulation: its events, as this detector would have seen them.
  std::function<std::vector<SimulatedEvent>(const Unknowns&)> events;
  /// Whether `model` only approximates `probabilities`, from which cuts must then come.
  bool approximate_model = false;
  bool rises_with_b = false;
  /// How many unweighted events the simulation is worth.
  double simulated_events = HUGE_VAL;

  /// Empty, or for each unknown the width of a Gaussian prior about 0, or infinity.
  std::vector<double> prior_widths;
  /// This many unknowns, from the first, have `prior_scale` as a factor on their widths. If that is
  /// absent, the fit chooses it by the evidence.
  std::size_t scaled_priors = 0;
  std::optional<double> prior_scale;
  /// The data count as this many events at most, or they would overrule the priors on what is only
  /// noise in the model.
  double most_events = HUGE_VAL;
  /// If `probabilities` are those behind the trigger: its efficiency. The hits alone are then
  /// fitted beyond the anchor too, as far as `turn_on_limit`. The energy is not, since the
  /// efficiency depends on it in a way that the masks do not show.
  std::function<TriggerCurve(const Unknowns&)> turn_on;
  double turn_on_limit = 0;
};

/// `method` with further unknowns at the end, which nothing uses yet.
Method with_more_unknowns(const Method& method, const Method::Unknowns& start);

double effective_events(const Simulation& simulation);

/// The paper's method: the simulation's moments, scaled by α and widened by β. This method and the
/// next two refer to `simulation`.
Method scaled_method(const Simulation& simulation, const RecordedData& data,
                     const FitOptions& options);

/// The mixture kernel, bent by smooth factors in c_b.
Method adaptive_method(const Simulation& simulation, const RecordedData& data,
                       const FitOptions& options);

/// MC-Glauber: each of f N_part + (1 - f) N_coll ancestors emits a negative binomial count
/// (Idrisov et al., appendix).
Method glauber_method(const Simulation& simulation, const RecordedData& data,
                      const FitOptions& options);

/// Rogly et al.: a Gamma kernel of constant θ, about the mean N_knee exp(-a₁c - a₂c² - a₃c³).
Method gamma_method(const RecordedData& data, const FitOptions& options);

/// A method, fitted on the side of one anchor where the trigger is efficient.
struct RangeFit {
  double anchor = 0;
  Histogram bins;
  LikelihoodFit likelihood;
  FitSummary summary;  ///< Empty if the fit failed.
  std::optional<double> prior_scale;
  /// The hits beyond the anchor, with a turn-on. In `likelihood` they come after `bins`.
  Histogram beyond;

  /// `shares` in the order of `likelihood`'s bins.
  [[nodiscard]] std::vector<double> on_bins(const Method::Probabilities& probabilities,
                                            const Method::Unknowns& x) const;
  [[nodiscard]] bool converged() const { return likelihood.failure.empty(); }
  [[nodiscard]] Method::Unknowns unknowns() const {
    return {likelihood.parameters.begin(), likelihood.parameters.end() - 1};
  }
  /// `method`, set to go on from this fit.
  [[nodiscard]] Method continuing(Method method) const {
    method.start = unknowns();
    method.prior_scale = prior_scale;
    return method;
  }
};

/// The bins that a fit with this anchor takes.
Grid fit_grid(double anchor, bool rises_with_b, const RecordedData& data,
              const FitOptions& options);

RangeFit fit_with_anchor(double anchor, const Method& method, const RecordedData& data,
                         const FitOptions& options);

/// The parameters that users see, then ε, from the unknowns, then ε.
std::vector<double> visible_parameters(const Method& method, const std::vector<double>& fitted);

/// The covariance of a function of a fit's parameters, row by row.
std::vector<double> propagated_covariance(
    const LikelihoodFit& fit,
    const std::function<std::vector<double>(const std::vector<double>&)>& function);

/// The anchor that keeps the most central `share` of `counts`, on an edge of the data's bins.
double anchor_keeping(double share, const Histogram& counts, bool rises_with_b,
                      const RecordedData& data);

/// False if an α has run off to where the data no longer feel it.
bool scales_are_determined(const FitSummary& fit);

/// Keeps what a fit with a free ε gave, for the report.
void note_trial(FitSummary& summary, const RangeFit& trial);

struct AnchorScan {
  std::vector<RangeFit> fits;  ///< The converged ones, by tightening anchor.
  std::size_t chosen = 0;
  bool settled = true;  ///< False if ε or α never stopped moving.
};

/// An anchor for a fit whose response would absorb the trigger's loss, so that no scan can see it.
double cautious_anchor(double epsilon, bool rises_with_b, const RecordedData& data);

/// Tightens the anchor until ε stops moving. Throws `FitError` if no fit converges.
AnchorScan scan_anchors(Method method, const RecordedData& data, const FitOptions& options);

}  // namespace centmon
