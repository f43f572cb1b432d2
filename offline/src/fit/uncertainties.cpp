#include "fit/uncertainties.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "centmon/core/mixture.hpp"
#include "centmon/core/parallel.hpp"
#include "fit/model_term.hpp"

namespace centmon {
namespace {

/// The anchor is tightened until these shares of the fitted events are left.
constexpr std::array tightened_shares{0.85, 0.7};

using Values = std::vector<double>;

/// The hits that a fraction of `counts`, from the most central, reaches.
double cut_at(double share, const Histogram& counts, bool rises_with_b) {
  return histogram_quantile(counts.grid.n_edges, counts.counts, rises_with_b ? share : 1 - share);
}

/// All inelastic events of one observable.
Histogram inelastic_hits(const Method& method, const Method::Unknowns& unknowns, const Grid& grid) {
  return {grid, method.approximate_model ? method.probabilities(unknowns, grid)
                                         : Mixture(method.model(unknowns)).bin_probabilities(grid)};
}

/// The error of a quantile of the data, which is all that moves a cut on recorded events.
double recorded_cut_error(double share, const RecordedData& data, bool rises_with_b) {
  const double error =
      std::sqrt(share * (1 - share) * data.variance_per_count / data.histogram.total());
  const auto at = [&](double moved) {
    return cut_at(std::clamp(moved, 0.0, 1.0), data.histogram, rises_with_b);
  };
  return std::abs(at(share + error) - at(share - error)) / 2;
}

/// What a fit is for: its parameters, ε, each class's ⟨b⟩, and then each one's cut, if the model
/// sets those.
///
/// The classes keep their borders, so ⟨b⟩ is what another model would say of the same events. A few
/// hundred events stand for them: only differences are taken, and those vary slowly across a class.
class Outcome {
 public:
  Outcome(const Calibration& calibration, const ClassMap& map)
      : probes_(calibration.classes.classes.size()), grid_(calibration.data.grid) {
    const ClassScheme& scheme = calibration.classes;
    if (scheme.has_cuts() && scheme.shares == ClassScheme::Shares::cross_section) {
      for (const CentralityClass& c : scheme.classes) cut_shares_.push_back(cut_share(scheme, c));
    }
    if (!calibration.model.has_b()) return;
    constexpr double per_class = 48;
    Values totals(probes_.size());
    for (const ClassMap::Cell& cell : map.cells) totals[cell.centrality_class] += cell.weight;
    Values due(probes_.size(), 0.5);
    for (std::size_t bin = 0; bin < map.cells.size(); ++bin) {
      const std::size_t k = map.cells[bin].centrality_class;
      if (map.cells[bin].weight == 0) continue;
      due[k] += per_class * map.cells[bin].weight / totals[k];
      const double weight = std::floor(due[k]);
      due[k] -= weight;
      if (weight == 0) continue;
      probes_[k].push_back({map.grid.column(bin / map.grid.rows()),
                            map.grid.row(bin % map.grid.rows()), weight / per_class});
    }
  }

  [[nodiscard]] Values of(const Method& method, const Values& fitted) const {
    Values values = visible_parameters(method, fitted);
    const Method::Unknowns unknowns(fitted.begin(), fitted.end() - 1);
    const Model model = method.model(unknowns);
    const Mixture mixture(model);
    const NodeImpacts impacts = NodeImpacts::of(model.impact_parameter);
    for (const std::vector<Probe>& probes : probes_) {
      double sum = 0;
      double weight = 0;
      for (const Probe& probe : probes) {
        const PosteriorSummary s = PosteriorSummary::of(mixture.joint(probe.n, probe.e), impacts);
        if (s.probability == 0) continue;
        sum += probe.weight * s.b_mean;
        weight += probe.weight;
      }
      values.push_back(weight > 0 ? sum / weight : 0);
    }
    if (cut_shares_.empty()) return values;
    const Histogram hits = inelastic_hits(method, unknowns, grid_);
    for (const double share : cut_shares_)
      values.push_back(cut_at(share, hits, method.rises_with_b));
    return values;
  }

 private:
  struct Probe {
    Interval n;
    Interval e;
    double weight;
  };
  std::vector<std::vector<Probe>> probes_;
  Grid grid_;
  Values cut_shares_;
};

/// The mean products of the differences from `nominal`, row by row. Empty variations are skipped.
Values scatter(const std::vector<Values>& variations, const Values& nominal) {
  const std::size_t count = nominal.size();
  const auto found = std::ranges::count_if(variations, [](const Values& v) { return !v.empty(); });
  Values products(count * count);
  for (const Values& values : variations) {
    for (std::size_t at = 0; at < products.size() && !values.empty(); ++at) {
      products[at] += (values[at / count] - nominal[at / count]) *
                      (values[at % count] - nominal[at % count]) / static_cast<double>(found);
    }
  }
  return products;
}

/// A bootstrap sample changes the expected counts a little, so one linear step stands for its fit.
std::vector<Values> bootstrapped(const Method& method, const RangeFit& fit, const Outcome& outcome,
                                 int threads) {
  const LikelihoodFit& best = fit.likelihood;
  const Values nominal = fit.on_bins(method.probabilities, fit.unknowns());
  const double total = fit.summary.events_recorded / best.epsilon().value;
  std::vector<Values> variations(Simulation::bootstrap_samples);
  parallel_for(threads, variations.size(), [&](std::size_t r) {
    Method bootstrap;
    try {
      bootstrap = method.bootstrap(r);
    } catch (const InputError&) {
      return;  // The simulation has barely enough events, and this bootstrap sample has a few less.
    }
    Values missing = fit.on_bins(bootstrap.probabilities, fit.unknowns());
    std::ranges::transform(nominal, missing, missing.begin(), std::minus{});
    Values fitted = best.parameters;
    for (std::size_t i = 0; i < fitted.size(); ++i) {
      fitted[i] += total * std::inner_product(missing.begin(), missing.end(),
                                              best.sensitivity[i].begin(), 0.0);
    }
    Values values = outcome.of(bootstrap, fitted);
    if (std::isfinite(std::reduce(values.begin(), values.end()))) variations[r] = std::move(values);
  });
  return variations;
}

}  // namespace

void add_uncertainties(Calibration& calibration, const Method& method, const RangeFit& fit,
                       const std::vector<Method>& rivals, const ClassMap& map,
                       const RecordedData& data, const FitOptions& options) {
  const Outcome outcome(calibration, map);
  const Values nominal = outcome.of(method, fit.likelihood.parameters);
  const auto refitted = [&](const Method& other, double anchor) {
    RangeFit refit = fit_with_anchor(anchor, other, data, options);
    const bool usable = refit.converged() && scales_are_determined(refit.summary);
    return std::pair(usable ? outcome.of(other, refit.likelihood.parameters) : Values{},
                     std::move(refit));
  };
  std::vector<Values> bootstraps;
  std::vector<Values> anchors;
  if (!options.quick) {
    if (method.bootstrap) bootstraps = bootstrapped(method, fit, outcome, options.threads);
    for (const double share : tightened_shares) {
      auto [values, refit] = refitted(fit.continuing(method),
                                      anchor_keeping(share, fit.bins, method.rises_with_b, data));
      if (!values.empty() && !options.epsilon) note_trial(calibration.fit, refit);
      anchors.push_back(std::move(values));
    }
    if (std::ranges::all_of(anchors, &Values::empty)) {
      calibration.warnings.emplace_back(
          "The fit does not converge with a tighter anchor, so the anchor's uncertainty is "
          "missing.");
    }
  }
  std::vector<Values> generators;
  for (const Method& rival : rivals) {
    generators.push_back(refitted(rival, fit.anchor).first);
    if (!generators.back().empty()) continue;
    calibration.warnings.push_back(
        fmt::format("The fit does not converge with the simulation {}, so the generator's "
                    "uncertainty lacks it.",
                    calibration.provenance.inputs[generators.size()].name));
  }

  const Values of_data =
      propagated_covariance(fit.likelihood, [&](const Values& x) { return outcome.of(method, x); });
  const Values of_simulation = scatter(bootstraps, nominal);
  const Values of_anchor = scatter(anchors, nominal);
  const Values of_generator = scatter(generators, nominal);
  const auto uncertainty = [&](std::size_t i) {
    const auto root = [&](const Values& matrix) {
      return std::sqrt(std::max(0.0, matrix[i * (nominal.size() + 1)]));
    };
    return Uncertainty{root(of_data), root(of_simulation), root(of_anchor), root(of_generator)};
  };
  std::vector<FitParameter>& parameters = calibration.fit.parameters;
  const std::size_t count = parameters.size();
  for (std::size_t i = 0; i < count; ++i) {
    parameters[i].uncertainty = uncertainty(i);
    parameters[i].error = parameters[i].uncertainty.statistical();
    for (std::size_t j = 0; j < count; ++j) {
      calibration.fit.covariance[i * count + j] += of_simulation[i * nominal.size() + j];
    }
  }
  ClassScheme& scheme = calibration.classes;
  for (std::size_t k = 0; k < scheme.classes.size(); ++k) {
    CentralityClass& c = scheme.classes[k];
    c.b_mean_uncertainty = uncertainty(count + k);
    if (!scheme.has_cuts()) continue;
    c.lower_cut_uncertainty =
        scheme.shares == ClassScheme::Shares::recorded
            ? Uncertainty{.data =
                              recorded_cut_error(cut_share(scheme, c), data, method.rises_with_b)}
            : uncertainty(count + scheme.classes.size() + k);
  }
  const Histogram hits = scheme.has_cuts()
                             ? inelastic_hits(method, fit.unknowns(), calibration.data.grid)
                             : Histogram{};
  add_model_terms(calibration, map, options,
                  [&](double share) { return cut_at(share, hits, method.rises_with_b); });
}

}  // namespace centmon
