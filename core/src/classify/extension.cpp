#include "classify/extension.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "centmon/core/mixture.hpp"
#include "centmon/core/percentiles.hpp"

namespace centmon {
namespace {

constexpr float least_efficiency = 0.1F;

Polyline percentiles_of(const Calibration& calibration) {
  PercentileScale scale = calibration.classes.percentiles;
  if (scale.centrality.empty()) {
    std::vector<CentralityShare> events;
    const NodeValues& c_b = Nodes::get().c_b;
    Mixture(calibration.model, Mixture::Precision::single)
        .scan(integration_grid(calibration.model, calibration.hits, calibration.energy,
                               calibration.data.grid),
              [&](std::size_t, std::size_t, const NodeValues& joint) {
                const double probability = std::reduce(joint.begin(), joint.end());
                if (probability < 1e-10) return;
                events.push_back(
                    {100 * std::transform_reduce(joint.begin(), joint.end(), c_b.begin(), 0.0) /
                         probability,
                     probability});
              });
    scale = percentile_scale(std::move(events), calibration.classes);
  }
  return {scale.centrality, scale.percentile};
}

/// Neighbouring columns of hits, with their recorded and their inelastic events.
struct Pool {
  double recorded = 0;
  double inelastic = 0;
  double hits = 0;  ///< Summed over the inelastic ones.

  [[nodiscard]] double efficiency() const { return recorded / inelastic; }
  void add(const Pool& other) {
    *this = {recorded + other.recorded, inelastic + other.inelastic, hits + other.hits};
  }
};

/// The data over the model, from the anchor outwards. Pooling adjacent violators (Ayer et al.,
/// Annals of Mathematical Statistics 26 (1955) 641) makes it fall steadily, and keeps each range's
/// sum.
Polyline efficiencies_of(const Calibration& calibration) {
  constexpr double most_pools = 24;
  const FitSummary& fit = calibration.fit;
  if (fit.fits_all_events()) return {{0, 1}, {1, 1}};
  const Grid columns{calibration.data.grid.n_edges};
  const std::vector<double> recorded = calibration.data.column_sums();
  const double single = calibration.pileup ? 1 - calibration.pileup->fraction : 1;
  const double total = single * calibration.data.total() / fit.parameter("epsilon").value;
  Model hits = calibration.model;
  hits.curves.log_mean_e = {};
  const std::vector<double> probabilities = Mixture(hits).bin_probabilities(columns);

  const double anchor = fit.upper_anchor.value_or(fit.anchor);
  const double least_pool = std::max(0.0, fit.events_recorded - fit.events_fitted) / most_pools;
  std::vector<Pool> pools;
  Pool open;
  for (std::size_t step = 0; step < probabilities.size(); ++step) {
    const std::size_t i = fit.upper_anchor ? step : probabilities.size() - 1 - step;
    const double centre = columns.column(i).centre();
    if ((fit.upper_anchor ? centre <= anchor : centre >= anchor) || !(probabilities[i] > 0)) continue;
    open.add({recorded[i], total * probabilities[i], total * probabilities[i] * centre});
    if (open.inelastic < least_pool) continue;
    for (; !pools.empty() && pools.back().efficiency() < open.efficiency(); pools.pop_back())
      open.add(pools.back());
    pools.push_back(std::exchange(open, {}));
  }
  std::vector<double> x{anchor};
  std::vector<double> y{1};
  for (const Pool& pool : pools) {
    x.push_back(pool.hits / pool.inelastic);
    y.push_back(std::min(1.0, pool.efficiency()));
  }
  if (!fit.upper_anchor) {
    std::ranges::reverse(x);
    std::ranges::reverse(y);
  }
  return {x, y};
}

}  // namespace

Polyline::Polyline(const std::vector<double>& x, const std::vector<double>& y) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    const std::size_t next = std::min(i + 1, x.size() - 1);
    const auto from = static_cast<float>(y[i]);
    const auto to = static_cast<float>(y[next]);
    pieces_.push_back({static_cast<float>(x[i]), from,
                       x[next] > x[i] ? static_cast<float>((y[next] - y[i]) / (x[next] - x[i])) : 0,
                       to > from ? std::nextafter(to, from) : from});
  }
  const float span = pieces_.back().x - pieces_.front().x;
  ranges_per_unit_ = span > 0 ? (ranges - 1) / span : 0;
  std::uint16_t piece = 0;
  for (std::size_t range = 0; range < ranges; ++range) {
    // A whole range early, so that rounding cannot skip a piece.
    while (piece + 1U < pieces_.size() &&
           (pieces_[piece + 1U].x - pieces_.front().x) * ranges_per_unit_ <
               static_cast<float>(range) - 1) {
      ++piece;
    }
    first_pieces_.push_back(piece);
  }
  pieces_.push_back({.x = HUGE_VALF});
}

float Polyline::operator()(float at) const noexcept {
  const float inside = std::clamp(at, pieces_.front().x, pieces_[pieces_.size() - 2].x);
  const Piece* piece = &pieces_[first_pieces_[static_cast<std::size_t>(
      (inside - pieces_.front().x) * ranges_per_unit_)]];
  while (piece[1].x <= inside) ++piece;
  return std::min(piece->y + piece->slope * (inside - piece->x), piece->top);
}

Extension::Extension(const Calibration& calibration)
    : percentile_(percentiles_of(calibration)), efficiency_(efficiencies_of(calibration)) {}

Extended Extension::of(const Result& result, float n_hits) const noexcept {
  if (result.status != Status::ok) return {NAN, NAN};
  const float efficiency = efficiency_(n_hits);
  return {percentile_(result.centrality), efficiency >= least_efficiency ? 1 / efficiency : NAN};
}

}  // namespace centmon
