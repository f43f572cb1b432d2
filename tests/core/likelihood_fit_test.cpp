#include "centmon/core/likelihood_fit.hpp"
#include "support/catch.hpp"

#include <cmath>

#include "centmon/core/histogram.hpp"

namespace centmon {
namespace {

/// An exponential distribution with the mean exp(x), in unit bins from `first` to 400.
std::vector<double> exponential(double mean, int first) {
  std::vector<double> shares;
  for (int i = first; i < 400; ++i)
    shares.push_back(std::exp(-i / mean) - std::exp(-(i + 1) / mean));
  return shares;
}

/// 100,000 collisions with a mean of 20, of which 60,000 are recorded, all of those above 20.
LikelihoodProblem problem() {
  LikelihoodProblem p{
      .counts = exponential(20, 20),
      .recorded = 60'000,
      .probabilities = [](const std::vector<double>& x) { return exponential(std::exp(x[0]), 20); },
      .start = {std::log(30)}};
  for (double& count : p.counts) count *= 100'000;
  return p;
}

}  // namespace

TEST_CASE(
    "the fit finds an exponential's mean and the efficiency, with the errors of the closed form") {
  const LikelihoodFit fit = fit_likelihood(problem());
  REQUIRE(fit.failure.empty());
  const double above = 100'000 / std::exp(1.0);
  CHECK(std::exp(fit.parameters[0]) == Approx(20).epsilon(1e-4));
  CHECK(fit.estimate(0).error == Approx(1 / std::sqrt(above)).epsilon(0.02));
  // ε = recorded · exp(-20 / mean) / above: the slope's error, and a binomial one on `above`.
  CHECK(fit.epsilon().value == Approx(0.6).epsilon(1e-4));
  CHECK(fit.epsilon().error == Approx(0.6 * std::sqrt(2 / above - 1 / 60'000.0)).epsilon(0.02));
}

TEST_CASE("wild events do not steer the fit") {
  LikelihoodProblem p = problem();
  p.counts.back() += 100;
  // Taken at face value, they would raise the mean by 5%.
  CHECK(std::exp(fit_likelihood(p).parameters[0]) == Approx(20).epsilon(1e-3));
}

TEST_CASE("an outside efficiency is averaged with the fit's by their errors, or fixed") {
  LikelihoodProblem p = problem();
  p.epsilon = Estimate{0.61, 0};
  CHECK(fit_likelihood(p).epsilon().value == 0.61);
  CHECK(fit_likelihood(p).epsilon().error == 0);
  p.epsilon = Estimate{0.61, 0.6 * std::sqrt(2 * std::exp(1.0) / 100'000)};
  CHECK(fit_likelihood(p).epsilon().value == Approx(0.605).margin(3e-4));
}

TEST_CASE("a fit that cannot succeed says why") {
  LikelihoodProblem idle = problem();
  idle.start.push_back(0);
  CHECK_THAT(fit_likelihood(idle).failure, Contains("do not determine"));
  LikelihoodProblem empty = problem();
  empty.counts.assign(empty.counts.size(), 0);
  CHECK_THAT(fit_likelihood(empty).failure, Contains("no events"));
}

TEST_CASE("the misplaced share does not grow with the events, as chi-squared does") {
  const Agreement small = Agreement::of({1.1e6, 0.9e6}, {1e6, 1e6});
  const Agreement large = Agreement::of({1.1e9, 0.9e9}, {1e9, 1e9});
  CHECK(small.chi2 == Approx(2e4));
  CHECK(large.chi2 == Approx(2e7));
  CHECK(small.misplaced_share == Approx(0.05).epsilon(1e-3));
  CHECK(large.misplaced_share == Approx(0.05).epsilon(1e-3));
}

TEST_CASE("rebinning shares a cut bin by area, and loses nothing") {
  const Histogram fine{
      .grid = {{0, 1, 2, 3}, {0, 1, 2}}, .counts = {1, 2, 4, 8, 16, 32}, .outside = 64};
  const Histogram coarse = fine.rebinned({.n_edges = {0, 1.5, 2.75}});
  CHECK(coarse.counts == std::vector<double>{9, 42});
  CHECK(coarse.outside == 76);
}

}  // namespace centmon
