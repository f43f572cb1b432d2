#include "period/gain_regression.hpp"

#include <Eigen/LU>

#include <cmath>

namespace centmon {
namespace {

using Eigen::Index;

/// Of each coefficient. It matters only for a column that hardly varies within the runs.
constexpr double prior_width = 0.3;

Index top_term(std::size_t curve, std::size_t degree) {
  return static_cast<Index>(curve * CurveBasis::terms + degree - 1);
}

/// Conditions the solution on a curve's top coefficient being 0.
void lower_degree(CurveSolution& solution, std::size_t curve) {
  const Index j = top_term(curve, solution.degrees[curve]--);
  const Eigen::VectorXd column = solution.covariance.col(j);
  solution.coefficients -= column * (solution.coefficients[j] / column[j]);
  solution.covariance -= column.lazyProduct(column.transpose()) / column[j];
}

/// Backward elimination: drops the least significant top term while one is not significant.
void choose_degrees(CurveSolution& solution) {
  for (;;) {
    std::size_t weakest = solution.degrees.size();
    double least = 1;
    for (std::size_t curve = 0; curve < solution.degrees.size(); ++curve) {
      const std::size_t degree = solution.degrees[curve];
      if (degree == 0) continue;
      const Index j = top_term(curve, degree);
      const double needed = (degree == 1 ? 2 : 3) * std::sqrt(solution.covariance(j, j));
      const double strength = std::abs(solution.coefficients[j]) / needed;
      if (strength >= least) continue;
      least = strength;
      weakest = curve;
    }
    if (weakest == solution.degrees.size()) return;
    lower_degree(solution, weakest);
  }
}

}  // namespace

void ScoreSums::add(const GainScores::Pair& scores, double w) {
  add({w,
       w * w,
       {w * scores[0], w * scores[1]},
       {w * w * scores[0] * scores[0], w * w * scores[1] * scores[1]}});
}

void ScoreSums::add(const ScoreSums& other) {
  weight += other.weight;
  weight_squares += other.weight_squares;
  for (std::size_t axis = 0; axis < r.size(); ++axis) {
    r[axis] += other.r[axis];
    r_squares[axis] += other.r_squares[axis];
  }
}

double ScoreSums::error(std::size_t axis) const { return std::sqrt(r_squares[axis]) / weight; }

RunSums RunSums::of(std::uint32_t number, const RunPeriod::Sample& sample,
                    const CorrectedEvents& events, const GainScores& scores,
                    const std::vector<CurveBasis>& bases) {
  const auto size = static_cast<Index>(bases.size() * CurveBasis::terms);
  RunSums sums{{},
               0,
               Eigen::VectorXd::Zero(size),
               Eigen::MatrixXd::Zero(size, size),
               Eigen::MatrixX2d::Zero(size, 2)};
  Eigen::VectorXd basis(size);
  events.visit(number, sample, [&](const RunPeriod::Event& own, const RecordedEvent& event) {
    sums.recorded += event.weight;
    const GainScores::Pair* const found = scores.of(event);
    if (found == nullptr) return;
    sums.add(*found, event.weight);
    for (std::size_t k = 0; k < bases.size(); ++k)
      bases[k].evaluate(own.columns[k], basis.data() + k * CurveBasis::terms);
    for (Index i = 0; i < size; ++i) {
      const double weighted = event.weight * basis[i];
      sums.x[i] += weighted;
      sums.xr(i, 0) += weighted * (*found)[0];
      sums.xr(i, 1) += weighted * (*found)[1];
      sums.xx.col(i) += weighted * basis;
    }
  });
  return sums;
}

CurveSolution CurveSolution::of(const std::vector<const RunSums*>& runs, std::size_t axis,
                                const Eigen::VectorXd& last,
                                const std::vector<std::size_t>& degrees) {
  const Index size = last.size();
  Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(size, size);
  Eigen::VectorXd right = Eigen::VectorXd::Zero(size);
  ScoreSums all;
  for (const RunSums* run : runs) {
    normal += run->xx - run->x.lazyProduct(run->x.transpose()) / run->weight;
    right += run->xr.col(static_cast<Index>(axis)) - run->x * run->mean(axis);
    all.add(*run);
  }
  const double variance = all.r_squares[axis] / all.weight;
  const Eigen::MatrixXd inverse =
      (normal + variance / (prior_width * prior_width) * Eigen::MatrixXd::Identity(size, size))
          .inverse();
  const std::size_t curves = static_cast<std::size_t>(size) / CurveBasis::terms;
  CurveSolution solution{inverse.lazyProduct(Eigen::VectorXd(normal.lazyProduct(last) + right)),
                         variance * inverse, std::vector(curves, CurveBasis::terms)};
  for (std::size_t curve = 0; curve < curves; ++curve) {
    const Index j = top_term(curve, 1);
    solution.slope_errors.push_back(std::sqrt(variance / (normal(j, j) + 1e-9 * all.weight)));
    while (!degrees.empty() && solution.degrees[curve] > degrees[curve])
      lower_degree(solution, curve);
  }
  if (degrees.empty()) choose_degrees(solution);
  return solution;
}

}  // namespace centmon
