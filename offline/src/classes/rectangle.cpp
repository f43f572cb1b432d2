#include "centmon/offline/rectangle.hpp"

#include <algorithm>
#include <cmath>

#include "centmon/core/mixture.hpp"
#include "options.hpp"

namespace centmon {
namespace {

/// The bins between `edges`, cut to the values of `range`.
std::vector<Interval> cells_within(const std::vector<double>& edges, const Observable& observable,
                                   Interval range) {
  if (edges.empty()) return {{}};
  if (observable.step > 0) {
    // The ends move to the borders between the values that the data can take.
    const auto steps = [&](double value) {
      return (value - observable.low) / observable.step - 0.5;
    };
    range = {observable.low + observable.step * std::ceil(steps(range.low) - 1e-6),
             observable.low + observable.step * (std::floor(steps(range.high) + 1e-6) + 1)};
  }
  std::vector<Interval> cells;
  for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
    const Interval cell{std::max(edges[i], range.low), std::min(edges[i + 1], range.high)};
    if (cell.width() > 1e-6 * observable.cell) cells.push_back(cell);
  }
  return cells;
}

}  // namespace

RectanglePosterior rectangle_posterior(const Calibration& calibration, const Rectangle& rectangle) {
  const Model& model = calibration.model;
  require(rectangle.n_hits.low <= rectangle.n_hits.high, "`hits`", "must give the lower end first");
  require(rectangle.e_sp.low <= rectangle.e_sp.high, "`energy`", "must give the lower end first");
  require(model.has_energy() || (rectangle.e_sp.low <= 0 && std::isinf(rectangle.e_sp.high)),
          "`energy`", "does not apply to a calibration on one observable");
  const Grid grid =
      integration_grid(model, calibration.hits, calibration.energy, calibration.data.grid);
  NodeValues sum{};
  Mixture(model).scan(cells_within(grid.n_edges, calibration.hits, rectangle.n_hits),
                      cells_within(grid.e_edges, calibration.energy, rectangle.e_sp),
                      [&](std::size_t, std::size_t, const NodeValues& joint) {
                        std::ranges::transform(sum, joint, sum.begin(), std::plus{});
                      });
  const NodeImpacts impacts = NodeImpacts::of(model.impact_parameter);
  RectanglePosterior result{.rectangle = rectangle,
                            .summary = PosteriorSummary::of(sum, impacts),
                            .b_edges = {impacts.edges.begin(), impacts.edges.end()}};
  if (result.summary.probability < 1e-10) throw InputError("the model has no events in this range");
  for (const double p : sum) result.b_probability.push_back(p / result.summary.probability);
  return result;
}

}  // namespace centmon
