#include <cmath>
#include <functional>
#include <random>

#include "centmon/offline/moments.hpp"
#include "support/catch.hpp"
#include "support/sample.hpp"

namespace centmon {
namespace {

/// The sample's collisions, of which `weight` keeps or weights each.
std::vector<std::string> warnings_for(const std::function<double(const test::TrueEvent&)>& weight) {
  Simulation simulation(false);
  for (const test::TrueEvent& event : test::true_events())
    simulation.add({.b = event.b, .n_hits = event.n_hits, .weight = weight(event)});
  return minimum_bias_warnings(
      {.curves = fit_moment_curves(simulation.b_bins(), false, default_degree),
       .impact_parameter = impact_parameter_map(simulation.b_bins())});
}

}  // namespace

TEST_CASE("the curves recover known moments from a simulation that is flat in b, with weights") {
  const auto mean_n = [](double c_b) { return 200 * std::exp(-4 * c_b); };
  std::mt19937_64 random(1);
  Simulation simulation(true);
  for (int i = 0; i < 200'000; ++i) {
    const double b = std::uniform_real_distribution(0.0, 14.0)(random);
    const double mean = mean_n(b * b / 196);
    const double n = std::gamma_distribution(mean / 2, 2.0)(random);
    // The energy's variance is 9 + 16, of which 9 is shared with the hits: a correlation of 0.6.
    const double e =
        100 + 3 * (n - mean) / std::sqrt(2 * mean) + std::normal_distribution(0.0, 4.0)(random);
    simulation.add({.b = b, .n_hits = n, .e_sp = e, .weight = b});
  }
  const MomentCurves curves = fit_moment_curves(simulation.b_bins(), true, default_degree);
  const ImpactParameterMap b = impact_parameter_map(simulation.b_bins());
  for (const double c_b : {0.05, 0.3, 0.6, 0.9}) {
    const Moments m = curves.at(c_b);
    CHECK(b(c_b) == Approx(14 * std::sqrt(c_b)).epsilon(0.005));
    CHECK(m.mean_n == Approx(mean_n(c_b)).epsilon(0.02));
    CHECK(m.variance_n == Approx(2 * mean_n(c_b)).epsilon(0.05));
    CHECK(m.variance_e == Approx(25).epsilon(0.05));
    CHECK(m.covariance / std::sqrt(m.variance_n * m.variance_e) == Approx(0.6).margin(0.03));
  }
}

TEST_CASE("a simulation that is not of all inelastic collisions draws a warning") {
  CHECK(warnings_for([](const auto&) { return 1; }).empty());
  CHECK_THAT(warnings_for([](const auto& e) { return 1 / std::max(e.b, 0.3); }).at(0),
             Contains("flat in b"));
  CHECK_THAT(warnings_for([](const auto& e) { return e.b < 11; }).at(0), Contains("cut in b"));
  CHECK_THAT(warnings_for([](const auto& e) { return e.triggered(); }).at(0),
             Contains("triggered"));
}

TEST_CASE("a simulation with a handful of events is refused") {
  Simulation simulation(false);
  for (std::size_t i = 0; i < 100; ++i)
    simulation.add({.b = test::true_events()[i].b, .n_hits = test::true_events()[i].n_hits});
  CHECK_THROWS_WITH(fit_moment_curves(simulation.b_bins(), false, default_degree),
                    Contains("too few events"));
}

}  // namespace centmon
