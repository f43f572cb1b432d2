#include <cmath>
#include <numeric>
#include <random>

#include "centmon/core/mixture.hpp"
#include "centmon/core/reference.hpp"
#include "support/catch.hpp"
#include "support/sample.hpp"

namespace centmon {
namespace {

/// The same moments at every c_b, so that the mixture is a single kernel.
Model constant_model(const Moments& m, Kernel kernel) {
  const double correlation = m.covariance / std::sqrt(m.variance_n * m.variance_e);
  return {.curves = {{{std::log(m.mean_n)}},
                     {{std::log(m.variance_n)}},
                     {{std::log(m.mean_e)}},
                     {{std::log(m.variance_e)}},
                     {{std::atanh(correlation)}}},
          .kernel = kernel,
          .impact_parameter = {{0, 1}, {0, 10}}};
}

double sum(const auto& values) { return std::reduce(values.begin(), values.end()); }

}  // namespace

TEST_CASE("a Chebyshev series is the sum of cosines of multiple angles") {
  const Chebyshev series{{0.5, -1, 2, 0.25}};
  for (const double c_b : {0.0, 0.13, 0.5, 0.97, 1.0}) {
    const double angle = std::acos(2 * c_b - 1);
    CHECK(series(c_b) ==
          Approx(0.5 - std::cos(angle) + 2 * std::cos(2 * angle) + 0.25 * std::cos(3 * angle)));
  }
}

TEST_CASE("alpha and beta change the moments as the paper's equations say") {
  const Moments m = Response{.alpha_n = 0.8, .beta_n = 0.5, .alpha_e = 1000, .beta_e = -20}.apply(
      {100, 200, 50, 30, -20});
  CHECK(m.mean_n == Approx(80));
  CHECK(m.variance_n == Approx(0.64 * 200 + 0.8 * 0.5 * 100));
  CHECK(m.variance_e == Approx(1e6 * 30 - 1000 * 20 * 50));
  CHECK(m.covariance == Approx(-16'000));
}

TEST_CASE("no beta makes a variance negative or a correlation greater than one") {
  const Moments m = Response{.beta_n = -50, .beta_e = -50}.apply({100, 200, 50, 30, -70});
  CHECK(m.variance_n > 0);
  CHECK(m.variance_e > 0);
  CHECK(m.covariance * m.covariance < m.variance_n * m.variance_e);
}

TEST_CASE("the rotated variances are the eigenvalues of the covariance matrix") {
  // [[5, 2], [2, 8]] has the eigenvalues 4 and 9.
  const Rotation r = Rotation::of(
      {.mean_n = 3, .variance_n = 5, .mean_e = 4, .variance_e = 8, .covariance = 2}, 1);
  CHECK(r.variance_1 == Approx(4));
  CHECK(r.variance_2 == Approx(9));
  CHECK(std::hypot(r.mean_1, r.mean_2) == Approx(5));
}

TEST_CASE("a zero is the first cell of an exponential distribution") {
  Model model = constant_model({4, 16, 1, 1, 0}, {});
  model.curves.log_mean_e = {};
  const std::vector<double> p =
      Mixture(model).bin_probabilities({.n_edges = {-0.5, 0.5, 1.5, 30.5, 31.5}});
  CHECK(p[0] == Approx(1 - std::exp(-0.5 / 4)).epsilon(1e-9));
  CHECK(p[1] == Approx(std::exp(-0.5 / 4) - std::exp(-1.5 / 4)).epsilon(1e-9));
  CHECK(p[3] == Approx(std::exp(-30.5 / 4) - std::exp(-31.5 / 4)).epsilon(1e-6));
}

TEST_CASE("bins hold the shares of events drawn from rotated Gamma distributions") {
  // The second has a negative rotated mean, and so a reflected axis.
  const Moments m = GENERATE(Moments{60, 100, 200, 2500, -250}, Moments{30, 25, 300, 900, 130});
  const Model model = constant_model(m, {.scaling = Kernel::Scaling::energy_leads, .guard = 0});
  const double scale = energy_scale(model);
  const Rotation r = Rotation::of(m, scale);
  std::mt19937_64 random(1);
  const auto draw = [&](double mean, double variance) {
    return std::copysign(
        std::gamma_distribution(mean * mean / variance, variance / std::abs(mean))(random), mean);
  };
  Histogram drawn =
      Histogram::empty({regular_edges(0, m.mean_n / 8, 16), regular_edges(0, m.mean_e / 8, 16)});
  constexpr int events = 200'000;
  for (int i = 0; i < events; ++i) {
    const double x_1 = draw(r.mean_1, r.variance_1);
    const double x_2 = draw(r.mean_2, r.variance_2);
    drawn.fill(std::max(0.0, std::cos(r.phi) * x_1 + std::sin(r.phi) * x_2),
               (std::cos(r.phi) * x_2 - std::sin(r.phi) * x_1) / scale, 1);
  }
  const std::vector<double> p = Mixture(model).bin_probabilities(drawn.grid);
  for (std::size_t bin = 0; bin < p.size(); ++bin) {
    CHECK(drawn.counts[bin] ==
          Approx(events * p[bin]).margin(4.5 * std::sqrt(events * p[bin] + 1)).epsilon(0.02));
  }
}

TEST_CASE("the sample's model is normalised to all inelastic events") {
  const Calibration& c = test::sample_calibration();
  CHECK(sum(Mixture(c.model).bin_probabilities(
            integration_grid(c.model, c.hits, c.energy, c.data.grid))) == Approx(1).margin(1e-3));
}

TEST_CASE("the posterior does not depend on the unit of energy") {
  const Model gev = test::sample_calibration().model;
  Model mev = gev;
  mev.response.alpha_e *= 1000;
  mev.response.beta_e *= 1000;
  const NodeValues a = reference_joint(gev, {20, 21}, {150, 151});
  const NodeValues b = reference_joint(mev, {20, 21}, {150e3, 151e3});
  for (std::size_t i = 0; i < node_count; ++i)
    CHECK(b[i] == Approx(a[i]).epsilon(1e-6).margin(1e-9 * sum(a)));
}

TEST_CASE("the prior alone gives the moments of a disc") {
  ImpactParameterMap disc;
  for (int i = 0; i <= 1000; ++i) {
    disc.c_b.push_back(graded_c_b(i / 1000.0));
    disc.b.push_back(12 * std::sqrt(disc.c_b.back()));
  }
  const PosteriorSummary s = PosteriorSummary::of(Nodes::get().prior, NodeImpacts::of(disc));
  CHECK(s.centrality == Approx(50));
  CHECK(s.b_mean == Approx(8).margin(1e-3));
  CHECK(s.b_sigma == Approx(12 / std::sqrt(18)).margin(1e-3));
  CHECK(s.b_low == Approx(12 * std::sqrt(0.16)).margin(2e-3));
  CHECK(s.b_high == Approx(12 * std::sqrt(0.84)).margin(2e-3));
}

}  // namespace centmon
