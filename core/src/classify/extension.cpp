#include "classify/extension.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include "centmon/core/mixture.hpp"
#include "centmon/core/percentiles.hpp"
#include "centmon/core/wide_vectors.hpp"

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
    if ((fit.upper_anchor ? centre <= anchor : centre >= anchor) || !(probabilities[i] > 0))
      continue;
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

/// It also moves the values into the ranges.
CENTMON_WIDE_VECTORS void find_ranges(Polyline::Ranges ranges, float* values,
                                      std::span<std::int32_t> places) {
  for (std::size_t i = 0; i < places.size(); ++i) {
    // The comparisons are written so that NaN becomes the lowest x.
    const float above = values[i] > ranges.low ? values[i] : ranges.low;
    values[i] = above < ranges.high ? above : ranges.high;
    places[i] = ranges.of(values[i]);
  }
}

CENTMON_WIDE_VECTORS void evaluate(const Polyline::Piece* pieces, std::span<float> values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    const float y = pieces[i].y + pieces[i].slope * (values[i] - pieces[i].x);
    values[i] = y < pieces[i].top ? y : pieces[i].top;
  }
}

CENTMON_WIDE_VECTORS void join(const float* percentile, const float* efficiency,
                               std::span<Extended> extended) {
  for (std::size_t i = 0; i < extended.size(); ++i)
    extended[i] = {percentile[i], 1 / (efficiency[i] >= least_efficiency ? efficiency[i] : NAN)};
}

}  // namespace

Polyline::Polyline(const std::vector<double>& x, const std::vector<double>& y)
    : ranges_{.low = static_cast<float>(x.front()), .high = static_cast<float>(x.back())} {
  for (std::size_t i = 0; i < x.size(); ++i) {
    const std::size_t next = std::min(i + 1, x.size() - 1);
    const auto from = static_cast<float>(y[i]);
    const auto to = static_cast<float>(y[next]);
    pieces_.push_back({static_cast<float>(x[i]), from,
                       x[next] > x[i] ? static_cast<float>((y[next] - y[i]) / (x[next] - x[i])) : 0,
                       to > from ? std::nextafter(to, from) : from});
  }
  if (ranges_.high > ranges_.low)
    ranges_.per_unit = (Ranges::count - 1) / (ranges_.high - ranges_.low);
  std::uint16_t piece = 0;
  for (std::int32_t range = 0; range < Ranges::count; ++range) {
    while (piece + 1U < pieces_.size() && ranges_.of(pieces_[piece + 1U].x) < range) ++piece;
    first_pieces_.push_back(piece);
  }
  pieces_.push_back({.x = HUGE_VALF});
}

void Polyline::apply(float* values, std::size_t count) const noexcept {
  std::array<std::int32_t, most_values> places;  // NOLINT(*-member-init): it is filled first.
  find_ranges(ranges_, values, {places.data(), count});
  const Piece* const pieces = pieces_.data();
  const std::uint16_t* const first = first_pieces_.data();
  std::array<Piece, most_values> found;  // NOLINT(*-member-init): the same.
  for (std::size_t i = 0; i < count; ++i) {
    const Piece* piece = pieces + first[places[i]];
    // The usual step has no branch, which could not be predicted.
    piece += piece[1].x <= values[i] ? 1 : 0;
    while (piece[1].x <= values[i]) [[unlikely]]
      ++piece;
    found[i] = *piece;
  }
  evaluate(found.data(), {values, count});
}

Extension::Extension(const Calibration& calibration)
    : percentile_(percentiles_of(calibration)), efficiency_(efficiencies_of(calibration)) {}

void Extension::fill(const Result* results, const float* n_hits, float gain, std::size_t count,
                     Extended* extended) const noexcept {
  // NOLINTBEGIN(*-member-init): each is filled first.
  std::array<float, Polyline::most_values> percentile;
  std::array<float, Polyline::most_values> efficiency;
  // NOLINTEND(*-member-init)
  for (std::size_t first = 0; first < count; first += percentile.size()) {
    const std::size_t size = std::min(percentile.size(), count - first);
    std::int32_t signs = 0;
    for (std::size_t i = 0; i < size; ++i) {
      percentile[i] = results[first + i].centrality;
      signs |= results[first + i].centrality_class;
    }
    for (std::size_t i = 0; i < size; ++i) efficiency[i] = n_hits[first + i] / gain;
    percentile_.apply(percentile.data(), size);
    efficiency_.apply(efficiency.data(), size);
    join(percentile.data(), efficiency.data(), {extended + first, size});
    for (std::size_t i = first; signs < 0 && i < first + size; ++i) {
      if (results[i].status != Status::ok) extended[i] = {NAN, NAN};
    }
  }
}

}  // namespace centmon
