// Constrained k-means with fixed centroids is a transport problem. Its dual is concave in one
// weight per class; smoothed by a log-sum-exp of falling temperature, a damped Newton method
// maximises it in a few steps.
#include <Eigen/Cholesky>
#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <span>

#include "centmon/core/parallel.hpp"
#include "classes/class_scheme.hpp"

namespace centmon {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

struct Dual {
  double value = 0;
  VectorXd gradient;  ///< The shares that the classes should have, less those that they have.
  MatrixXd hessian;   ///< With the sign turned, so positive semi-definite.
};

class Transport {
 public:
  Transport(const ClassScheme& scheme, const std::vector<WeightedPoint>& points, int threads)
      : points_(points), threads_(threads), targets_(scheme.classes.size()) {
    std::ranges::transform(scheme.classes, targets_.begin(), [](const CentralityClass& c) {
      return (c.to_percent - c.from_percent) / 100;
    });
    const std::vector<ClassScheme::Score> scores = scheme.scores();
    std::ranges::transform(scores, per_hit_.begin(), &ClassScheme::Score::per_hit);
    std::ranges::transform(scores, per_energy_.begin(), &ClassScheme::Score::per_energy);
    std::ranges::transform(scores, constants_.begin(), &ClassScheme::Score::constant);
  }

  [[nodiscard]] Dual at(const VectorXd& weights, double temperature) const {
    std::vector<Dual> parts(stripe_count);
    parallel_for(threads_, parts.size(), [&](std::size_t i) {
      const auto border = [&](std::size_t k) { return points_.size() * k / parts.size(); };
      parts[i] =
          part_of(points_.subspan(border(i), border(i + 1) - border(i)), weights, temperature);
    });
    Dual dual{targets_.dot(weights), targets_, MatrixXd::Zero(weights.size(), weights.size())};
    for (const Dual& part : parts) {
      dual.value += part.value;
      dual.gradient += part.gradient;
      dual.hessian += part.hessian;
    }
    return dual;
  }

 private:
  [[nodiscard]] Dual part_of(std::span<const WeightedPoint> points, const VectorXd& weights,
                             double temperature) const {
    const Index count = weights.size();
    Dual dual{0, VectorXd::Zero(count), MatrixXd::Zero(count, count)};
    const VectorXd constants = constants_ + weights;
    VectorXd score(count);
    std::vector<Index> rivals(static_cast<std::size_t>(count));
    for (const WeightedPoint& point : points) {
      score = per_hit_ * point.n_hits + per_energy_ * point.e_sp + constants;
      const double best = score.maxCoeff();
      // Without a branch, which could not be predicted.
      std::size_t found = 0;
      for (Index k = 0; k < count; ++k) {
        rivals[found] = k;
        found += score[k] >= best - 16 * temperature ? 1 : 0;
      }
      dual.value -= point.share * best;
      if (found == 1) {
        dual.gradient[rivals[0]] -= point.share;
        continue;
      }
      const std::span near(rivals.data(), found);
      double sum = 0;
      for (const Index k : near)
        sum += score[k] = score[k] == best ? 1 : std::exp((score[k] - best) / temperature);
      dual.value -= point.share * temperature * std::log(sum);
      const double norm = 1 / sum;
      for (const Index k : near) {
        const double taken = point.share * score[k] * norm;
        dual.gradient[k] -= taken;
        dual.hessian(k, k) += taken;
        for (const Index l : near) dual.hessian(l, k) -= taken * norm * score[l];
      }
    }
    dual.hessian /= temperature;
    return dual;
  }

  std::span<const WeightedPoint> points_;
  int threads_;
  VectorXd targets_;
  /// The terms of each class's score.
  VectorXd per_hit_ = VectorXd::Zero(targets_.size());
  VectorXd per_energy_ = VectorXd::Zero(targets_.size());
  VectorXd constants_ = VectorXd::Zero(targets_.size());
};

void damped_newton(const Transport& transport, double temperature, VectorXd& weights) {
  Dual here = transport.at(weights, temperature);
  double damping = 1e-6;
  for (int step = 0; step < 60 && here.gradient.cwiseAbs().maxCoeff() > temperature / 200; ++step) {
    MatrixXd hessian = here.hessian;
    hessian.diagonal().array() += damping;
    const VectorXd tried = weights + hessian.ldlt().solve(here.gradient);
    Dual there = transport.at(tried, temperature);
    if (there.value > here.value) {
      weights = tried;
      here = std::move(there);
      damping = std::max(damping / 10, 1e-9);
    } else {
      damping *= 30;
    }
  }
}

}  // namespace

void balance_weights(ClassScheme& scheme, const std::vector<WeightedPoint>& points, int threads) {
  const Transport transport(scheme, points, threads);
  VectorXd weights = VectorXd::Zero(std::ssize(scheme.classes));
  for (const double temperature : {1.0, 0.1, 0.01, 0.002})
    damped_newton(transport, temperature, weights);
  for (Index k = 0; k < weights.size(); ++k) {
    scheme.classes[static_cast<std::size_t>(k)].weight += weights[k] - weights.mean();
  }
}

}  // namespace centmon
