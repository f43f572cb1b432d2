// Constrained k-means with fixed centroids is a transport problem. Its dual is concave in one
// weight per class; smoothed by a soft maximum, Newton's method climbs it in a few steps.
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
  MatrixXd curvature;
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

  [[nodiscard]] Dual at(const VectorXd& weights, double softness) const {
    std::vector<Dual> parts(stripe_count);
    parallel_for(threads_, parts.size(), [&](std::size_t i) {
      const auto border = [&](std::size_t k) { return points_.size() * k / parts.size(); };
      parts[i] = part_of(points_.subspan(border(i), border(i + 1) - border(i)), weights, softness);
    });
    Dual dual{targets_.dot(weights), targets_, MatrixXd::Zero(weights.size(), weights.size())};
    for (const Dual& part : parts) {
      dual.value += part.value;
      dual.gradient += part.gradient;
      dual.curvature += part.curvature;
    }
    return dual;
  }

 private:
  [[nodiscard]] Dual part_of(std::span<const WeightedPoint> points, const VectorXd& weights,
                             double softness) const {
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
        if (score[k] < best - 16 * softness) continue;
        rivals.push_back(k);
        score[k] = score[k] == best ? 1 : std::exp((score[k] - best) / softness);
        sum += score[k];
      }
      dual.value -= point.share * (best + (rivals.size() > 1 ? softness * std::log(sum) : 0));
      for (const Index k : rivals) {
        const double taken = point.share * score[k] / sum;
        dual.gradient[k] -= taken;
        dual.curvature(k, k) += taken / softness;
        for (const Index l : rivals) dual.curvature(k, l) -= taken * score[l] / sum / softness;
      }
    }
    return dual;
  }

  std::vector<ClassScheme::Score> scores_;
  std::span<const WeightedPoint> points_;
  int threads_;
  VectorXd targets_;
};

void climb(const Transport& transport, double softness, VectorXd& weights) {
  Dual here = transport.at(weights, softness);
  double damping = 1e-6;
  for (int step = 0; step < 60 && here.gradient.cwiseAbs().maxCoeff() > softness / 200; ++step) {
    MatrixXd curvature = here.curvature;
    curvature.diagonal().array() += damping;
    const VectorXd tried = weights + curvature.ldlt().solve(here.gradient);
    Dual there = transport.at(tried, softness);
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
  for (const double softness : {1.0, 0.1, 0.01, 0.002}) climb(transport, softness, weights);
  for (Index k = 0; k < weights.size(); ++k) {
    scheme.classes[static_cast<std::size_t>(k)].weight += weights[k] - weights.mean();
  }
}

}  // namespace centmon
