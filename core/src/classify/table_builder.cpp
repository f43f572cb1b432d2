#include <algorithm>
#include <atomic>
#include <bit>
#include <bitset>
#include <cmath>
#include <unordered_map>

#include "centmon/core/parallel.hpp"
#include "classify/cell_posteriors.hpp"
#include "classify/posterior_table.hpp"

namespace centmon {
namespace {

using Table = PosteriorTable;

/// The model's density, in units of the noise at fixed b, under which an event is outside it.
/// That is about six standard deviations from the nearest impact parameter.
constexpr double least_density = 1e-9;

/// The interpolation error allowed along each axis, per channel.
constexpr std::array<float, 6> tolerances{0.04F, 0.003F, 0.003F, 0.01F, 0.01F, 0.5F};
/// A tile may miss the tolerances for this fraction of all events, but by no more than a factor.
constexpr double negligible_mass = 3e-8;
constexpr float worst_excess = 10;
constexpr double busy_mass = 1e-5;
/// A tile whose corners are all this far outside the model has no events inside it either.
constexpr float hopeless_support = -25;

constexpr int most_tiles = 128;

/// The spacing of a tile's points along each axis, in cells: a power of two.
struct Spacing {
  int n = Table::tile_cells;
  int e = Table::tile_cells;
};

struct Tile {
  Spacing spacing;
  std::vector<Table::Point> points;
};

class TileBuilder {
 public:
  TileBuilder(const Calibration& calibration, const CellPosteriors& posteriors)
      : calibration_(&calibration),
        posteriors_(&posteriors),
        impacts_(NodeImpacts::of(calibration.model.impact_parameter)) {
    const Moments noise = calibration.model.average_moments(0, 1);
    least_probability_ = least_density * calibration.hits.cell / std::sqrt(noise.variance_n);
    if (calibration.model.has_energy()) {
      least_probability_ *= calibration.energy.cell / std::sqrt(noise.variance_e);
    }
  }

  /// Halves the spacing along each axis for as long as the new points show that it was too wide.
  Tile tile(int tile_n, int tile_e) {
    first_n_ = tile_n * Table::tile_cells;
    first_e_ = tile_e * Table::tile_cells;
    computed_.reset();
    Spacing spacing;
    compute({0, 0}, spacing);
    const float support =
        std::max({at(0, 0).values[Table::support], at(0, last).values[Table::support],
                  at(last, 0).values[Table::support], at(last, last).values[Table::support]});
    for (bool changed = support > hopeless_support; changed;) {
      changed = halve_if_needed(spacing, {spacing.n / 2, 0});
      if (calibration_->model.has_energy())
        changed = halve_if_needed(spacing, {0, spacing.e / 2}) || changed;
    }
    Tile made{.spacing = spacing};
    made.points.reserve(static_cast<std::size_t>(last / spacing.n + 1) *
                        static_cast<std::size_t>(last / spacing.e + 1));
    for (int i = 0; i <= last; i += spacing.n) {
      for (int j = 0; j <= last; j += spacing.e) made.points.push_back(at(i, j));
    }
    return made;
  }

 private:
  static constexpr int last = Table::tile_cells;
  static constexpr std::size_t side = last + 1;

  static std::size_t index(int i, int j) {
    return static_cast<std::size_t>(i) * side + static_cast<std::size_t>(j);
  }
  Table::Point& at(int i, int j) { return points_[index(i, j)]; }

  /// Tests the points that lie `half` from those of `spacing`.
  bool halve_if_needed(Spacing& spacing, Spacing half) {
    if (half.n + half.e == 0) return false;
    compute(half, spacing);
    const double cells = spacing.n * (calibration_->model.has_energy() ? spacing.e : 1);
    double probability = 0;
    double missed_mass = 0;
    float worst = 0;
    for (int i = half.n; i <= last; i += spacing.n) {
      for (int j = half.e; j <= last; j += spacing.e) {
        const float error =
            excess(at(i, j), at(i - half.n, j - half.e), at(i + half.n, j + half.e));
        const double here = cells * least_probability_ * std::exp(at(i, j).values[Table::support]);
        worst = std::max(worst, error);
        probability += here;
        missed_mass += error > 1 ? here : 0;
      }
    }
    // One point between two corners can step over a ridge, so a tile that holds events gets more.
    const bool untested = half.n + half.e == last / 2 && probability > busy_mass;
    if (!untested && missed_mass < negligible_mass && worst < worst_excess) return false;
    spacing = {spacing.n - half.n, spacing.e - half.e};
    return true;
  }

  /// Computes those points of a lattice that are not known yet.
  void compute(Spacing start, Spacing spacing) {
    for (int i = start.n; i <= last; i += spacing.n) {
      for (int j = start.e; j <= last; j += spacing.e) {
        if (computed_[index(i, j)]) continue;
        computed_.set(index(i, j));
        at(i, j) = point(summary(first_n_ + i, first_e_ + j));
      }
    }
  }

  PosteriorSummary summary(int column, int row) {
    const double probability = posteriors_->quickly(column, row, posterior_.data());
    if (probability == 0) {
      return PosteriorSummary::of(posteriors_->mixture().joint(margin(margins_n_, column, true),
                                                               margin(margins_e_, row, false)),
                                  impacts_);
    }
    std::ranges::copy(posterior_, widened_.begin());
    PosteriorSummary result = PosteriorSummary::of(widened_, impacts_);
    result.probability = probability;
    return result;
  }

  const Mixture::Margin& margin(std::unordered_map<int, Mixture::Margin>& known, int cell,
                                bool of_hits) {
    const auto [found, is_new] = known.try_emplace(cell);
    if (is_new) {
      found->second =
          of_hits ? posteriors_->mixture().hits_margin(calibration_->hits.cell_at(cell))
                  : posteriors_->mixture().energy_margin(calibration_->energy.cell_at(cell));
    }
    return found->second;
  }

  /// The error of taking a point for the mean of its neighbours, over the tolerance.
  static float excess(const Table::Point& exact, const Table::Point& left,
                      const Table::Point& right) {
    const auto mean = [&](std::size_t c) { return (left.values[c] + right.values[c]) / 2; };
    if (exact.values[Table::support] < 0 && mean(Table::support) < 0) return 0;
    float worst = 0;
    for (std::size_t c = 0; c < tolerances.size(); ++c) {
      worst = std::max(worst, std::abs(exact.values[c] - mean(c)) / tolerances[c]);
    }
    return worst;
  }

  [[nodiscard]] Table::Point point(const PosteriorSummary& s) const {
    const double support = std::log(std::max(s.probability / least_probability_, 1e-30));
    return {{static_cast<float>(s.centrality), static_cast<float>(s.b_mean),
             static_cast<float>(s.b_sigma), static_cast<float>(s.b_low),
             static_cast<float>(s.b_high), static_cast<float>(support)}};
  }

  const Calibration* calibration_;
  const CellPosteriors* posteriors_;
  NodeImpacts impacts_;
  double least_probability_;
  NodeFloats posterior_{};
  NodeValues widened_{};
  int first_n_ = 0;
  int first_e_ = 0;
  std::vector<Table::Point> points_{side * side};
  std::bitset<side * side> computed_;
  std::unordered_map<int, Mixture::Margin> margins_n_;
  std::unordered_map<int, Mixture::Margin> margins_e_;
};

Table::Axis table_axis(const Observable& observable, double reach) {
  const double tiles = std::floor(observable.index_of(reach) / Table::tile_cells) + 1;
  return {.scale = CellScale::of(observable),
          .tiles = static_cast<std::int32_t>(std::min<double>(tiles, most_tiles))};
}

}  // namespace

PosteriorTable::PosteriorTable(const Calibration& calibration)
    : has_energy(calibration.model.has_energy()) {
  const ModelReach reach = ModelReach::of(calibration.model);
  hits = table_axis(calibration.hits, reach.n_hits);
  if (has_energy) energy = table_axis(calibration.energy, reach.e_sp);
}

void PosteriorTable::fill(const Calibration& calibration, const CellPosteriors& posteriors,
                          int threads) {
  std::vector<Tile> made(static_cast<std::size_t>(hits.tiles) *
                         static_cast<std::size_t>(energy.tiles));
  // Each thread keeps one builder, for the margins that it has computed.
  std::atomic<int> next = 0;
  parallel_for(threads, thread_count(threads), [&](std::size_t) {
    TileBuilder builder(calibration, posteriors);
    for (int i = next++; i < std::ssize(made); i = next++)
      made[static_cast<std::size_t>(i)] = builder.tile(i / energy.tiles, i % energy.tiles);
  });
  std::size_t count = 0;
  for (const Tile& tile : made) count += tile.points.size();
  points.reserve(count);
  for (const Tile& tile : made) {
    tiles.push_back(pack(points.size(), std::countr_zero(static_cast<unsigned>(tile.spacing.n)),
                         std::countr_zero(static_cast<unsigned>(tile.spacing.e))));
    points.insert(points.end(), tile.points.begin(), tile.points.end());
  }

  if (calibration.classes.rule == ClassScheme::Rule::posterior) {
    // Every event gets class 0 here, and the classifier then cuts on its centrality.
    scores.emplace_back();
    return;
  }
  const Interval n = calibration.hits.cell_at(0);
  const Interval e = calibration.energy.cell_at(0);
  for (const ClassScheme::Score& s : calibration.classes.scores(calibration.hits.step)) {
    scores.push_back({.per_i = static_cast<float>(s.per_hit * n.width()),
                      .per_j = static_cast<float>(s.per_energy * e.width()),
                      .constant = static_cast<float>(s.constant + s.per_hit * n.centre() +
                                                     s.per_energy * e.centre())});
  }
}

}  // namespace centmon
