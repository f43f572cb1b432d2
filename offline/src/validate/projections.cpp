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

/// `along` is the axis that `bins` have more than one of, or both.
Validation::Comparison compare(const Histogram& data, const Histogram& expected, const Grid& bins,
                               Grid along) {
  const Histogram observed = data.rebinned(bins);
  return {std::move(along), observed.counts, expected.rebinned(bins).counts,
          observed.variances.empty() ? std::vector<double>{} : observed.variances_per_count()};
}

std::string description_of(const Calibration& calibration) {
  const Model& model = calibration.model;
  std::string text = calibration.fit.method;
  if (model.has_energy()) {
    text += fmt::format(
        ", {}, {}", to_string(model.kernel.type),
        calibration.classes.rule == ClassScheme::Rule::posterior ? "posterior" : "kmeans");
  } else {
    text += ", n_hits alone";
    if (model.kernel.type >= Kernel::Type::normal)
      text += fmt::format(", {}", to_string(model.kernel.type));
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
  validation.hits = compare(data, expected, {grid.n_edges}, {grid.n_edges});
  if (!model.has_energy()) return validation;
  validation.plane = compare(data, expected, grid, grid);
  const auto energy_between = [&](double from, double to) {
    return compare(data, expected, {{from, to}, grid.e_edges}, {grid.e_edges});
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
