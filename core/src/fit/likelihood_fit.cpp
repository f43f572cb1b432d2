#include "centmon/core/likelihood_fit.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <unsupported/Eigen/LevenbergMarquardt>

#include <cmath>
#include <numeric>

namespace centmon {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// This fraction of the counts, spread evenly, is added to both the data and the model. Added to
/// both, it leaves the estimate unbiased, and caps the pull of an event in a bin that should be
/// empty.
constexpr double regulariser_share = 2e-3;

ArrayXd to_array(const std::vector<double>& values) {
  return Eigen::Map<const ArrayXd>(values.data(), static_cast<Index>(values.size()));
}

/// Signed roots of each bin's deviance, whose squares sum to -2 ln L. The unknowns are the model's
/// parameters, then ln ε unless it is fixed. After the bins' residuals come those of the priors, if
/// there are any, and last the outside value's.
///
/// Weighted counts follow a scaled Poisson distribution (Bohm and Zech, NIM A 748 (2014) 1).
class Deviance : public Eigen::DenseFunctor<double> {
 public:
  Deviance(const LikelihoodProblem& problem, int unknowns)
      : DenseFunctor(unknowns,
                     static_cast<int>(problem.counts.size() + problem.prior_widths.size()) + 1),
        problem_(&problem),
        shape_count_(static_cast<Index>(problem.start.size())),
        counts_(to_array(problem.counts)),
        variance_per_count_(problem.bin_variances_per_count.empty()
                                ? ArrayXd::Constant(counts_.size(), problem.variance_per_count)
                                : to_array(problem.bin_variances_per_count)),
        prior_weights_(to_array(problem.prior_widths).inverse()),
        regulariser_(regulariser_share * counts_.mean()),
        outside_(problem.epsilon.value_or(Estimate{})) {}

  int operator()(const VectorXd& x, VectorXd& residuals) {
    residuals << roots(expected(x)).matrix(),
        (x.head(prior_weights_.size()).array() * prior_weights_).matrix(),
        (epsilon(x) - outside_.value) * constraint_weight();
    // A step into nonsense must look bad, so that the minimiser steps back.
    if (!residuals.allFinite()) residuals.setConstant(1e30);
    return 0;
  }

  int df(const VectorXd& x, MatrixXd& jacobian) {
    const ArrayXd mu = expected(x);
    const ArrayXd root = roots(mu);
    const ArrayXd model = mu + regulariser_;
    const ArrayXd slope = (root.abs() > 1e-4)
                              .select((mu - counts_) / (model * root * variance_per_count_),
                                      (model * variance_per_count_).rsqrt());
    jacobian.topRows(mu.size()) = slope.matrix().asDiagonal() * gradients(x);
    jacobian.bottomRows(prior_weights_.size() + 1) = constraint_gradients(x);
    return 0;
  }

  [[nodiscard]] double epsilon(const VectorXd& x) const {
    return x.size() > shape_count_ ? std::exp(x[shape_count_]) : outside_.value;
  }

  ArrayXd expected(const VectorXd& x) {
    const std::vector<double> shape(x.data(), x.data() + shape_count_);
    if (probabilities_.size() == 0 || shape != shape_) {
      shape_ = shape;
      probabilities_ = to_array(problem_->probabilities(shape));
    }
    return probabilities_ * (problem_->recorded / epsilon(x)) + background(shape);
  }

  /// The derivatives of the expected counts.
  MatrixXd gradients(const VectorXd& x) {
    const ArrayXd mu = expected(x);
    const ArrayXd extra = background(shape_);
    MatrixXd result(mu.size(), x.size());
    for (Index i = 0; i < shape_count_; ++i) {
      std::vector<double> moved = shape_;
      moved[static_cast<std::size_t>(i)] += problem_->derivative_step;
      result.col(i) = (to_array(problem_->probabilities(moved)) - probabilities_) *
                          (problem_->recorded / epsilon(x) / problem_->derivative_step) +
                      (background(moved) - extra) / problem_->derivative_step;
    }
    if (x.size() > shape_count_) result.col(shape_count_) = extra - mu;
    return result;
  }

  /// Those of the priors' residuals and of the outside value's, a row each.
  [[nodiscard]] MatrixXd constraint_gradients(const VectorXd& x) const {
    const Index priors = prior_weights_.size();
    MatrixXd result = MatrixXd::Zero(priors + 1, x.size());
    result.diagonal().head(priors) = prior_weights_;
    if (x.size() > shape_count_) result(priors, shape_count_) = epsilon(x) * constraint_weight();
    return result;
  }

  [[nodiscard]] const ArrayXd& variance_per_count() const { return variance_per_count_; }

  [[nodiscard]] double regulariser() const { return regulariser_; }

 private:
  [[nodiscard]] ArrayXd background(const std::vector<double>& shape) const {
    if (!problem_->background) return ArrayXd::Zero(counts_.size());
    return to_array(problem_->background(shape)) * problem_->recorded;
  }

  [[nodiscard]] double constraint_weight() const {
    return outside_.error > 0 ? 1 / outside_.error : 0;
  }

  [[nodiscard]] ArrayXd roots(const ArrayXd& mu) const {
    const ArrayXd data = counts_ + regulariser_;
    const ArrayXd excess = (mu - counts_) / data;
    const ArrayXd deviance = 2 * data * (excess - excess.log1p()) / variance_per_count_;
    return excess.sign() * deviance.abs().sqrt();
  }

  const LikelihoodProblem* problem_;
  Index shape_count_;
  ArrayXd counts_;
  ArrayXd variance_per_count_;
  ArrayXd prior_weights_;
  double regulariser_;
  Estimate outside_;
  std::vector<double> shape_;
  ArrayXd probabilities_;
};

/// The likelihood about its maximum, to second order.
struct Expansion {
  MatrixXd covariance;  ///< Empty if some direction is not fixed.
  MatrixXd sensitivity;
  double log_hessian_determinant = 0;
};

/// The covariance is the sandwich estimate: the regulariser makes the fit a weighted one, and the
/// expected counts move with the recorded total, which makes unweighted counts multinomial.
Expansion expansion_at(const VectorXd& x, Deviance& deviance, const LikelihoodProblem& problem) {
  const ArrayXd mu = deviance.expected(x);
  const MatrixXd gradients = deviance.gradients(x);
  const MatrixXd influence = ((mu + deviance.regulariser()) * deviance.variance_per_count())
                                 .inverse()
                                 .matrix()
                                 .asDiagonal() *
                             gradients;
  const MatrixXd constraints = deviance.constraint_gradients(x);
  const MatrixXd outside = constraints.transpose() * constraints;
  const Eigen::LLT<MatrixXd> hessian(MatrixXd(gradients.transpose() * influence) + outside);
  if (hessian.info() != Eigen::Success) return {};

  const VectorXd variances = mu * deviance.variance_per_count();
  const double total = std::max(problem.recorded, mu.sum());
  const double total_variance = std::max(problem.variance_per_count * total, variances.sum());
  const VectorXd per_total = influence.transpose() * mu.matrix() / total;
  const MatrixXd shared =
      per_total.lazyProduct((influence.transpose() * variances).eval().transpose());
  const MatrixXd weighted = variances.asDiagonal() * influence;
  const MatrixXd spread = MatrixXd(weighted.transpose() * influence) - shared - shared.transpose() +
                          total_variance * per_total.lazyProduct(per_total.transpose());
  const MatrixXd half = hessian.solve(MatrixXd(spread + outside));
  return {.covariance = hessian.solve(MatrixXd(half.transpose())),
          .sensitivity = hessian.solve(MatrixXd(influence.transpose())),
          .log_hessian_determinant = 2 * hessian.matrixLLT().diagonal().array().log().sum()};
}

}  // namespace

Estimate LikelihoodFit::estimate(std::size_t index) const {
  const double variance = covariance.at(index * (parameters.size() + 1));
  return {.value = parameters.at(index), .error = std::sqrt(std::max(0.0, variance))};
}

LikelihoodFit fit_likelihood(const LikelihoodProblem& problem) {
  const auto shape_count = static_cast<Index>(problem.start.size());
  const bool free_epsilon = !problem.epsilon || problem.epsilon->error > 0;
  VectorXd x = VectorXd::Zero(shape_count + (free_epsilon ? 1 : 0));
  x.head(shape_count) = to_array(problem.start);

  const double observed = std::accumulate(problem.counts.begin(), problem.counts.end(), 0.0);
  if (!(observed > 0)) return {.failure = "there are no events in the fitted range"};
  if (std::ssize(problem.counts) <= x.size()) {
    return {.failure = "the fitted range has no more bins than the fit has parameters"};
  }
  Deviance deviance(problem, static_cast<int>(x.size()));
  const double modelled = deviance.expected(x).sum();
  if (!(modelled > 1e-9 * observed)) {
    return {.failure = "the model has no events where the data are"};
  }
  if (free_epsilon) x[shape_count] = std::log(modelled / observed);

  Eigen::LevenbergMarquardt<Deviance> minimiser(deviance);
  minimiser.setMaxfev(problem.max_evaluations);
  minimiser.setFtol(problem.tolerance);
  minimiser.setXtol(1e-7);
  const auto status = minimiser.minimize(x);
  if (status == Eigen::LevenbergMarquardtSpace::TooManyFunctionEvaluation) {
    return {.failure = "the parameters were still moving after the last iteration"};
  }
  const auto [inner, sensitivity, log_determinant] = expansion_at(x, deviance, problem);
  if (inner.size() == 0 || !inner.allFinite() || !x.allFinite()) {
    return {.failure = "the data do not determine all parameters"};
  }

  MatrixXd covariance = MatrixXd::Zero(shape_count + 1, shape_count + 1);
  covariance.topLeftCorner(x.size(), x.size()) = inner;
  covariance.row(shape_count) *= deviance.epsilon(x);
  covariance.col(shape_count) *= deviance.epsilon(x);
  const ArrayXd mu = deviance.expected(x);
  LikelihoodFit fit{.parameters = {x.data(), x.data() + shape_count},
                    .covariance = {covariance.data(), covariance.data() + covariance.size()},
                    .expected = {mu.begin(), mu.end()}};
  fit.parameters.push_back(deviance.epsilon(x));
  fit.log_evidence = -(minimiser.fnorm() * minimiser.fnorm() + log_determinant) / 2;
  for (const double width : problem.prior_widths) {
    if (std::isfinite(width)) fit.log_evidence -= std::log(width);
  }
  fit.sensitivity.assign(fit.parameters.size(), std::vector<double>(problem.counts.size()));
  for (Index i = 0; i < x.size(); ++i) {
    Eigen::Map<VectorXd>(fit.sensitivity[static_cast<std::size_t>(i)].data(), mu.size()) =
        sensitivity.row(i) * (i == shape_count ? deviance.epsilon(x) : 1);
  }
  return fit;
}

}  // namespace centmon
