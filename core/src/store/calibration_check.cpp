#include <algorithm>
#include <cmath>
#include <functional>

#include "centmon/core/calibration.hpp"
#include "centmon/core/nodes.hpp"
#include "model/conditional_mixture.hpp"

namespace centmon {
namespace {

void require(bool holds, const std::string& what) {
  if (!holds) throw InputError("the calibration is not consistent: " + what);
}

bool positive(double value) { return std::isfinite(value) && value > 0; }

bool all_finite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

bool rising(const std::vector<double>& values) {
  return values.size() >= 2 && all_finite(values) &&
         std::ranges::adjacent_find(values, std::greater_equal{}) == values.end();
}

void check_mixture(const Model& model) {
  require(model.has_b() && !model.components.empty() &&
              model.components.size() <= most_mixture_components,
          "its mixture has no b, no components, or too many");
  for (const double c_b : Nodes::get().c_b) {
    for (const RootNormal& c : conditional_mixture(model, c_b)) {
      require(c.weight >= 0 && all_finite({c.mean_n, c.mean_e}) && positive(c.variance_n) &&
                  positive(c.determinant()),
              "a component of its mixture is no normal distribution");
    }
  }
}

void check_impact_parameter(const ImpactParameterMap& map) {
  if (map.c_b.empty() && map.b.empty()) return;
  require(rising(map.c_b) && map.b.size() == map.c_b.size() && all_finite(map.b) &&
              std::ranges::is_sorted(map.b) && map.b.front() >= 0 && map.b.back() > 0,
          "b does not rise with c_b");
}

void check_model(const Model& model) {
  require(!model.curves.log_mean_n.coefficients.empty(), "it has no moments");
  check_impact_parameter(model.impact_parameter);
  if (model.kernel.type == Kernel::Type::mixture || model.bend) check_mixture(model);
  for (const double c_b : Nodes::get().c_b) {
    const Moments m = model.moments(c_b);
    require(positive(m.mean_n) && positive(m.variance_n) && positive(m.mean_e) &&
                positive(m.variance_e) && std::isfinite(m.covariance),
            "a mean or a variance is not a positive number");
  }
  require(model.kernel.guard >= 0 && model.kernel.guard <= 1, "the guard is not in [0, 1]");
  require(positive(model.kernel.energy_scale), "the energy scale is not positive");
}

/// The monitor finds an event's bin from its cell, so bins are equal, and whole numbers of cells.
void check_axis(const Observable& observable, const std::vector<double>& edges,
                const std::string& name) {
  constexpr std::size_t most_bins = 1024;
  require(positive(observable.cell) && observable.low <= 0 && observable.edge(1) > 0,
          "the first cell of " + name + " does not hold zero");
  require(rising(edges) && edges.size() <= most_bins + 1,
          "the bins of " + name + " are not usable");
  const double cells = std::round((edges[1] - edges[0]) / observable.cell);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const double offset = edges[i] - observable.edge(cells * static_cast<double>(i));
    require(std::abs(offset) < 1e-3 * observable.cell, "the bins of " + name + " cut its cells");
  }
}

void check_classes(const ClassScheme& scheme) {
  require(!scheme.classes.empty() && scheme.classes.size() <= max_classes,
          "it has no classes, or too many");
  require(positive(scheme.noise_n) && positive(scheme.noise_e), "a noise is not positive");
  for (const ClassScheme::Score& score : scheme.scores()) {
    require(all_finite({score.per_hit, score.per_energy, score.constant}),
            "a class's border is not finite");
  }
  for (const CentralityClass& c : scheme.classes) {
    require(c.b_probability.size() + 1 == scheme.b_edges.size(), "a class's P(b) lacks bins");
  }
  std::vector<double> cuts(scheme.classes.size());
  std::ranges::transform(scheme.classes, cuts.begin(), &CentralityClass::centrality_cut);
  require(all_finite(cuts) && std::ranges::is_sorted(cuts), "the centrality cuts do not rise");
}

void check_pileup(const Pileup& pileup, bool has_energy) {
  const Grid& grid = pileup.shape.grid;
  require(pileup.fraction >= 0 && pileup.fraction < 1, "the pile-up is not in [0, 1)");
  require(rising(grid.n_edges) && (has_energy ? rising(grid.e_edges) : grid.e_edges.empty()) &&
              pileup.shape.counts.size() == grid.size() && all_finite(pileup.shape.counts) &&
              pileup.probability.size() == grid.size(),
          "the pile-up does not fill its bins");
}

}  // namespace

const FitParameter& FitSummary::parameter(std::string_view name) const {
  const auto found = std::ranges::find(parameters, name, &FitParameter::name);
  require(found != parameters.end(), "it has no parameter " + std::string(name));
  return *found;
}

void check_calibration(const Calibration& calibration) {
  check_model(calibration.model);
  const Histogram& data = calibration.data;
  check_axis(calibration.hits, data.grid.n_edges, "n_hits");
  if (calibration.model.has_energy()) {
    check_axis(calibration.energy, data.grid.e_edges, "e_sp");
  } else {
    require(data.grid.e_edges.empty(), "its data have an energy, and its model has none");
  }
  require(data.counts.size() == data.grid.size() && positive(data.total()) &&
              (data.variances.empty() || data.variances.size() == data.counts.size()),
          "its data do not fill their bins");
  const FitSummary& fit = calibration.fit;
  require(positive(fit.parameter("epsilon").value), "epsilon is not positive");
  require(std::isfinite(fit.anchor) && fit.anchor >= 0, "the anchor is negative");
  require(fit.covariance.size() == fit.parameters.size() * fit.parameters.size(),
          "the covariance does not match the parameters");
  check_classes(calibration.classes);
  if (calibration.pileup) check_pileup(*calibration.pileup, calibration.model.has_energy());
}

}  // namespace centmon
