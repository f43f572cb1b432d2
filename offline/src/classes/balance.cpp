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
      : scores_(scheme.scores()),
        points_(points),
        threads_(threads),
        targets_(scheme.classes.size()) {
    std::ranges::transform(scheme.classes, targets_.begin(), [](const CentralityClass& c) {
      return (c.to_percent - c.from_percent) / 100;
    });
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
    VectorXd score(count);
    std::vector<Index> rivals;
    for (const WeightedPoint& point : points) {
      for (Index k = 0; k < count; ++k) {
        const ClassScheme::Score& s = scores_[static_cast<std::size_t>(k)];
        score[k] = s.per_hit * point.n_hits + s.per_energy * point.e_sp + s.constant + weights[k];
      }
      const double best = score.maxCoeff();
      rivals.clear();
      double sum = 0;
      for (Index k = 0; k < count; ++k) {
        if (score[k] < best - 16 * temperature) continue;
        rivals.push_back(k);
        score[k] = score[k] == best ? 1 : std::exp((score[k] - best) / temperature);
        sum += score[k];
      }
      dual.value -= point.share * (best + (rivals.size() > 1 ? temperature * std::log(sum) : 0));
      for (const Index k : rivals) {
        const double taken = point.share * score[k] / sum;
        dual.gradient[k] -= taken;
        dual.hessian(k, k) += taken / temperature;
        for (const Index l : rivals) dual.hessian(k, l) -= taken * score[l] / sum / temperature;
      }
    }
    return dual;
  }

  std::vector<ClassScheme::Score> scores_;
  std::span<const WeightedPoint> points_;
  int threads_;
  VectorXd targets_;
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
