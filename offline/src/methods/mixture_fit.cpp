// Expectation-maximisation as in Bishop, Pattern Recognition and Machine Learning, section 9.2.2.
// A normal distribution's logarithm is linear in ten monomials of the coordinates, and its fit
// needs only their sums, so each of the two steps is one product of matrices.
#include "methods/mixture_fit.hpp"

#include <fmt/core.h>
#include <Eigen/Core>
#include <Eigen/LU>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "centmon/core/parallel.hpp"
#include "centmon/offline/recorded_data.hpp"

namespace centmon {
namespace {

using Eigen::Index;
using Eigen::Matrix3d;
using Eigen::MatrixXd;
using Eigen::MatrixXf;
using Eigen::Vector3d;

constexpr double least_events = 2000;
constexpr int most_iterations = 250;
/// EM ends when an iteration gains less than this in ln L for each event.
constexpr double least_gain = 3e-5;
/// Each component has one more event, this wide in units of the sample's spread, so that none
/// becomes singular.
constexpr double prior_width = 0.1;

/// The monomials are 1, the three coordinates, and then these products.
constexpr std::array<std::pair<Index, Index>, 6> products{
    {{0, 0}, {1, 0}, {1, 1}, {2, 0}, {2, 1}, {2, 2}}};
constexpr Index monomial_count = 10;

/// A component, in standardised coordinates.
struct Normal {
  double weight;
  Vector3d mean;
  Matrix3d covariance;

  /// From the weighted sums of the monomials.
  static Normal of(const Eigen::VectorXd& sums) {
    const double weight = std::max(sums[0], 1e-6);
    const Vector3d mean = sums.segment<3>(1) / weight;
    Matrix3d scatter;
    Index at = 4;
    for (const auto& [i, j] : products)
      scatter(i, j) = scatter(j, i) = sums[at++] - weight * mean[i] * mean[j];
    return {weight, mean,
            (scatter + prior_width * prior_width * Matrix3d::Identity()) / (weight + 1)};
  }

  /// The monomials' coefficients in the logarithm of the weighted density.
  [[nodiscard]] Eigen::VectorXf log_density() const {
    const Matrix3d precision = covariance.inverse();
    Eigen::VectorXd terms(monomial_count);
    terms[0] =
        std::log(weight) - (std::log(covariance.determinant()) + mean.dot(precision * mean)) / 2;
    terms.segment<3>(1) = precision * mean;
    Index at = 4;
    for (const auto& [i, j] : products) terms[at++] = -precision(i, j) / (i == j ? 2 : 1);
    return terms.cast<float>();
  }
};

/// The width over which each value is spread: its step, or else about a cell of the classifier.
/// Without that a component would collapse on the zeros.
double step_of(const std::vector<SimulatedEvent>& events, double SimulatedEvent::* member) {
  std::vector<double> values(events.size());
  std::ranges::transform(events, values.begin(), member);
  std::ranges::sort(values);
  const double finest = values[values.size() - 1 - values.size() / 200] / 1000;
  return std::max(ValueLattice::of(std::move(values)).step, finest);
}

/// The sample, as the means of the monomials over each event's steps (Verbeek, Nunnink and Vlassis,
/// Data Mining and Knowledge Discovery 13 (2006) 291).
struct Points {
  MatrixXf monomials;
  Eigen::VectorXf weights;  ///< They sum to the effective number of events.
  double weight_unit;
  Vector3d centre;
  Vector3d spread;

  Points(const std::vector<SimulatedEvent>& events, bool has_energy, double entries) {
    const Vector3d steps{step_of(events, &SimulatedEvent::b),
                         step_of(events, &SimulatedEvent::n_hits),
                         step_of(events, &SimulatedEvent::e_sp)};
    const Index count = std::ssize(events);
    Eigen::ArrayX3d middles(count, 3);
    Eigen::ArrayX3d widths(count, 3);
    Eigen::ArrayXd own(count);
    for (Index row = 0; const SimulatedEvent& event : events) {
      const Vector3d value{event.b, event.n_hits, event.e_sp};
      Vector3d low = (value - steps / 2).cwiseMax(0);
      Vector3d high = value + steps / 2;
      low.tail<2>() = low.tail<2>().cwiseSqrt();
      high.tail<2>() = high.tail<2>().cwiseSqrt();
      middles.row(row) = (low + high) / 2;
      widths.row(row) = high - low;
      own[row++] = event.weight;
    }
    // Without an energy, the third coordinate is the same noise in every event.
    if (!has_energy) {
      middles.col(2) = 0;
      widths.col(2) = 1;
    }
    weight_unit = own.sum() / entries;
    weights = (own / weight_unit).cast<float>();
    monomials.resize(count, monomial_count);
    monomials.col(0).setOnes();
    for (Index i = 0; i < 3; ++i) {
      centre[i] = (own * middles.col(i)).sum() / own.sum();
      middles.col(i) -= centre[i];
      spread[i] = std::sqrt((own * (middles.col(i).square() + widths.col(i).square() / 12)).sum() /
                            own.sum());
      middles.col(i) /= spread[i];
      widths.col(i) /= spread[i];
      monomials.col(1 + i) = middles.col(i).cast<float>();
    }
    Index at = 4;
    for (const auto& [i, j] : products) {
      monomials.col(at++) =
          (middles.col(i) * middles.col(j) + widths.col(i).square() * (i == j ? 1.0 / 12 : 0))
              .cast<float>();
    }
  }

  [[nodiscard]] Eigen::VectorXd weighted(Index row) const {
    return (weights[row] * monomials.row(row)).cast<double>();
  }
};

/// Equal ranges of b, each cut in four about its own regression lines.
std::vector<Normal> first_guess(const Points& points, Index ranges, bool has_energy) {
  std::vector<Index> order(static_cast<std::size_t>(points.weights.size()));
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index row) { return points.monomials(row, 1); });
  const double per_range = points.weights.cast<double>().sum() / static_cast<double>(ranges);
  std::vector<Normal> mixture;
  for (auto first = order.begin(); first != order.end();) {
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(monomial_count);
    auto last = first;
    while (last != order.end() && sums[0] < per_range) sums += points.weighted(*last++);
    const Normal whole = Normal::of(sums);
    MatrixXd quarters = MatrixXd::Zero(monomial_count, 4);
    for (; first != last; ++first) {
      Vector3d off =
          points.monomials.row(*first).segment<3>(1).cast<double>().transpose() - whole.mean;
      off.tail<2>() -= whole.covariance.col(0).tail<2>() * (off[0] / whole.covariance(0, 0));
      quarters.col((off[1] > 0 ? 1 : 0) + (off[has_energy ? 2 : 0] > 0 ? 2 : 0)) +=
          points.weighted(*first);
    }
    for (Index k = 0; k < 4; ++k) {
      if (quarters(0, k) > per_range / 100) mixture.push_back(Normal::of(quarters.col(k)));
    }
  }
  return mixture;
}

/// One iteration. Returns ln L for each event before it, up to a constant.
double iterate(std::vector<Normal>& mixture, const MatrixXf& monomials,
               const Eigen::VectorXf& weights, int threads) {
  constexpr Index chunk = 128;
  constexpr std::size_t stripes = 16;
  const Index count = std::ssize(mixture);
  MatrixXf coefficients(monomial_count, count);
  for (Index k = 0; const Normal& normal : mixture) coefficients.col(k++) = normal.log_density();
  std::vector<MatrixXd> sums(stripes, MatrixXd::Zero(monomial_count, count));
  std::vector<double> likelihoods(stripes);
  parallel_for(threads, stripes, [&](std::size_t stripe) {
    MatrixXf responsibilities;
    for (Index first = static_cast<Index>(stripe) * chunk; first < weights.size();
         first += Index{stripes} * chunk) {
      const Index rows = std::min(chunk, weights.size() - first);
      responsibilities.noalias() = monomials.middleRows(first, rows) * coefficients;
      auto values = responsibilities.array();
      const Eigen::ArrayXf best = values.rowwise().maxCoeff();
      values.colwise() -= best;  // Apart, or Eigen would not vectorise the exponential.
      // The floor keeps the sums clear of subnormal numbers, which are slow.
      values = values.max(-30).exp();
      const Eigen::ArrayXf total = values.rowwise().sum();
      const auto weight = weights.segment(first, rows).array();
      values.colwise() *= (weight / total).eval();
      sums[stripe] +=
          (monomials.middleRows(first, rows).transpose() * responsibilities).cast<double>();
      likelihoods[stripe] += (weight * (best + total.log())).sum();
    }
  });
  const MatrixXd all = std::accumulate(sums.begin() + 1, sums.end(), sums.front());
  for (Index k = 0; Normal& normal : mixture) normal = Normal::of(all.col(k++));
  return std::accumulate(likelihoods.begin(), likelihoods.end(), 0.0) / all.row(0).sum();
}

std::vector<MixtureComponent> in_own_units(const std::vector<Normal>& mixture,
                                           const Points& points) {
  double total = 0;
  for (const Normal& normal : mixture) total += normal.weight;
  std::vector<MixtureComponent> components;
  for (const Normal& normal : mixture) {
    MixtureComponent& c =
        components.emplace_back(MixtureComponent{.weight = normal.weight / total});
    Vector3d::Map(c.mean.data()) = points.centre + points.spread.cwiseProduct(normal.mean);
    for (Index i = 0; auto& row : c.covariance) {
      Vector3d::Map(row.data()) =
          points.spread[i] * points.spread.cwiseProduct(normal.covariance.col(i));
      ++i;
    }
  }
  return components;
}

}  // namespace

struct MixtureFit::State {
  Points points;
  std::vector<Normal> mixture;
};

MixtureFit::MixtureFit(const Simulation& simulation, int threads) {
  ImpactBinSums all;
  for (const SimulatedEvent& event : simulation.sample())
    all.add({{1, event.weight / event.entries}}, event.weight);
  if (all.entries() < least_events) {
    throw InputError(
        fmt::format("it has {:.0f} effective events, and a mixture needs at least {:.0f}. Simulate "
                    "more (50,000 are "
                    "advisable), or use a Gamma kernel with `method = scaled`",
                    all.entries(), least_events));
  }
  auto state =
      std::make_shared<State>(State{{simulation.sample(), simulation.has_energy(), all.entries()}});
  // 24 components for 50,000 events, and 8 for the fewest.
  const auto ranges = std::clamp<Index>(std::lround(6 * std::cbrt(all.entries() / 50'000)), 2, 6);
  state->mixture = first_guess(state->points, ranges, simulation.has_energy());
  double before = -HUGE_VAL;
  for (int i = 0; i < most_iterations; ++i) {
    const double now =
        iterate(state->mixture, state->points.monomials, state->points.weights, threads);
    if (!std::isfinite(now)) {
      throw InputError(
          "no mixture describes it. Look for wild values in it, or use a Gamma kernel with `method "
          "= scaled`");
    }
    if (now - std::exchange(before, now) < least_gain) break;
  }
  state_ = std::move(state);
}

std::vector<MixtureComponent> MixtureFit::components() const {
  return in_own_units(state_->mixture, state_->points);
}

std::vector<MixtureComponent> MixtureFit::reweighted(const std::vector<double>& weights) const {
  const Points& points = state_->points;
  const Eigen::VectorXf scaled =
      (Eigen::VectorXd::Map(weights.data(), std::ssize(weights)) / points.weight_unit)
          .cast<float>();
  // EM is slow only along directions that hardly change the density.
  std::vector<Normal> mixture = state_->mixture;
  for (int i = 0; i < 2; ++i) iterate(mixture, points.monomials, scaled, 1);
  return in_own_units(mixture, points);
}

}  // namespace centmon
