#include "period/gain_scores.hpp"

#include <cmath>
#include <numeric>

#include "centmon/core/mixture.hpp"
#include "fit/method.hpp"
#include "sample/bins.hpp"

namespace centmon {
namespace {

constexpr double step = 0.005;
/// This fraction of the events, spread evenly, caps the score of one where the model has none.
constexpr double regulariser_share = 0.02;

/// Each bin's probability within `grid`, and their sum.
std::pair<std::vector<double>, double> probabilities_at(Model model, GainScores::Pair log_gains,
                                                        const Grid& grid) {
  const Moments noise = model.average_moments(0, 1);
  Response& r = model.response;
  const double n = std::exp(log_gains[0]);
  const double e = std::exp(log_gains[1]);
  r = {n * r.alpha_n, n * r.beta_n, e * r.alpha_e, e * r.beta_e};
  std::vector<double> probabilities = Mixture(model).bin_probabilities(grid, noise);
  const double sum = std::reduce(probabilities.begin(), probabilities.end());
  for (double& probability : probabilities) probability /= sum;
  return {std::move(probabilities), sum};
}

}  // namespace

GainScores::GainScores(const Calibration& reference, const RecordedData& data)
    : grid_(fit_grid(reference.fit.upper_anchor.value_or(reference.fit.anchor),
                     reference.model.rises_with_b(), data, {.fit_max = reference.fit.fit_max})),
      scores_(grid_.size()) {
  const std::vector<double> nominal = probabilities_at(reference.model, {}, grid_).first;
  std::vector<Pair> slopes(grid_.size());
  for (std::size_t axis = 0; axis < (data.has_energy() ? 2U : 1U); ++axis) {
    const auto at = [&](double change) {
      return probabilities_at(reference.model, axis == 0 ? Pair{change, 0} : Pair{0, change},
                              grid_);
    };
    const auto [up, sum_up] = at(step);
    const auto [down, sum_down] = at(-step);
    if (axis == 0) share_per_gain_ = std::log(sum_up / sum_down) / (2 * step);
    for (std::size_t bin = 0; bin < grid_.size(); ++bin)
      slopes[bin][axis] = (up[bin] - down[bin]) / (2 * step);
  }
  double nn = 0;
  double ne = 0;
  double ee = data.has_energy() ? 0 : 1;
  for (std::size_t bin = 0; bin < grid_.size(); ++bin) {
    const double probability = nominal[bin] + regulariser_share / static_cast<double>(grid_.size());
    scores_[bin] = {slopes[bin][0] / probability, slopes[bin][1] / probability};
    nn += scores_[bin][0] * slopes[bin][0];
    ne += scores_[bin][0] * slopes[bin][1];
    ee += scores_[bin][1] * slopes[bin][1];
  }
  const double determinant = nn * ee - ne * ne;
  for (Pair& s : scores_)
    s = {(ee * s[0] - ne * s[1]) / determinant, (nn * s[1] - ne * s[0]) / determinant};
}

const GainScores::Pair* GainScores::of(const RecordedEvent& event) const {
  const auto inside = [](const std::vector<double>& edges, double value) {
    return edges.empty() || (value >= edges.front() && value < edges.back());
  };
  if (!inside(grid_.n_edges, event.n_hits) || !inside(grid_.e_edges, event.e_sp)) return nullptr;
  return &scores_[nearest_bin(grid_.n_edges, event.n_hits) * grid_.rows() +
                  nearest_bin(grid_.e_edges, event.e_sp)];
}

}  // namespace centmon
