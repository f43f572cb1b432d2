#include <fmt/core.h>

#include <algorithm>

#include "centmon/core/mixture.hpp"
#include "centmon/core/parallel.hpp"
#include "sample/bins.hpp"
#include "validate/parts.hpp"

namespace centmon {
namespace {

/// The recorded events that the fit would have, if the trigger lost none.
Histogram expected_counts(const Calibration& calibration, int threads) {
  const Model& model = calibration.model;
  const Grid& grid = calibration.data.grid;
  const double recorded = calibration.data.total();
  const double pairs = calibration.pileup ? recorded * calibration.pileup->fraction : 0;
  const double singles = (recorded - pairs) / calibration.fit.parameter("epsilon").value;
  Histogram counts =
      calibration.pileup ? calibration.pileup->shape.rebinned(grid) : Histogram::empty(grid);
  std::ranges::transform(
      Mixture(model).bin_probabilities(grid, model.average_moments(0, 1), on_threads(threads)),
      counts.counts, counts.counts.begin(),
      [&](double single, double pair) { return singles * single + pairs * pair; });
  return counts;
}

std::string description_of(const Calibration& calibration) {
  const Model& model = calibration.model;
  std::string text = calibration.fit.method;
  if (model.has_energy()) {
    text += fmt::format(
        ", {}, {}", to_string(model.kernel.type),
        calibration.classes.rule == ClassScheme::Rule::posterior ? "posterior" : "kmeans");
  } else {
    text += model.kernel.type == Kernel::Type::normal ? ", n_hits alone, normal" : ", n_hits alone";
  }
  return text + (calibration.classes.shares == ClassScheme::Shares::recorded ? ", recorded" : "");
}

}  // namespace

Validation without_truth(const Calibration& calibration, int threads) {
  Validation validation{.calibration_id = calibration.id,
                        .description = description_of(calibration),
                        .has_energy = calibration.model.has_energy(),
                        .fit = calibration.fit,
                        .true_epsilon = NAN};
  const Model& model = calibration.model;
  const double scale = energy_scale(model);
  for (int percent = 0; percent <= 100; ++percent) {
    const double c_b = percent / 100.0;
    const Moments m = model.moments(c_b);
    validation.curves.push_back(
        {static_cast<double>(percent), model.impact_parameter(c_b), m, Rotation::of(m, scale).phi});
  }

  const Histogram& data = calibration.data;
  const Grid& grid = data.grid;
  const Histogram expected = expected_counts(calibration, threads);
  validation.hits = {{grid.n_edges}, data.column_sums(), expected.column_sums()};
  if (!model.has_energy()) return validation;
  validation.plane = {grid, data.counts, expected.counts};
  const auto energy_between = [&](double from, double to) {
    const Grid band{{from, to}, grid.e_edges};
    return Validation::Comparison{
        {grid.e_edges}, data.rebinned(band).counts, expected.rebinned(band).counts};
  };
  // The data are kept in bins, so the cut is the edge nearest to the anchor.
  const double anchor = calibration.fit.upper_anchor.value_or(calibration.fit.anchor);
  const double cut = grid.n_edges[nearest_bin(grid.n_edges, anchor + grid.column(0).width() / 2)];
  validation.energy = energy_between(grid.n_edges.front(), grid.n_edges.back());
  validation.energy_above_anchor = energy_between(cut, grid.n_edges.back());
  validation.energy_below_anchor = energy_between(grid.n_edges.front() - 1, cut);
  return validation;
}

}  // namespace centmon
