#include <hwy/targets.h>

#include <cmath>
#include <numeric>
#include <random>

#include "centmon/core/mixture.hpp"
#include "centmon/core/reference.hpp"
#include "centmon/offline/calibrate.hpp"
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/sample.hpp"

namespace centmon {
namespace {

const Calibration& fitted() {
  static const Calibration calibration =
      calibrate({read_simulation(test::source_path("tools/sample/jam_sim.csv.gz"), true, {})},
                read_data(test::source_path("tools/sample/jam_data.csv.gz"), {}, {}),
                {.anchor = 70, .kernel = Kernel::Type::mixture, .quick = true});
  return calibration;
}

/// One component that does not depend on b, and that zero cuts in both roots.
Model folded_model() {
  return {.curves = {{{0}}, {{0}}, {{0}}, {{0}}, {{0}}},
          .kernel = {.type = Kernel::Type::mixture},
          .impact_parameter = {{0, 1}, {0, 10}},
          .components = {{1, {5, 1, 2}, {{{9, 0, 0}, {0, 1, 0.9}, {0, 0.9, 2.25}}}}}};
}

}  // namespace

TEST_CASE("the mixture's bins and moments are those of drawn events, folded, scaled and bent") {
  Model model = folded_model();
  model.response = {.alpha_n = 4, .beta_n = 1, .alpha_e = 9};
  model.bend =
      Bend{.log_centre_n = {{std::log(1.2)}}, .log_width_e = {{std::log(0.5)}}, .shear = {{-0.4}}};
  std::mt19937_64 random(1);
  std::normal_distribution<double> normal;
  Histogram drawn = Histogram::empty({regular_edges(0, 4, 12), regular_edges(0, 8, 12)});
  constexpr int events = 400'000;
  Moments sums;
  for (int i = 0; i < events; ++i) {
    const double u = normal(random);
    const double v = 0.9 * u + 1.2 * normal(random);
    const double n = std::pow(2 * 1.2 * (1 + u) + 0.5 * normal(random), 2);
    const double e = std::pow(3 * (2 + 0.5 * v - 0.4 * 1.5 * u), 2);
    drawn.fill(n, e, 1);
    sums = {sums.mean_n + n / events, sums.variance_n + n * n / events, sums.mean_e + e / events, 0,
            sums.covariance + n * e / events};
  }
  const std::vector<double> p = Mixture(model).bin_probabilities(drawn.grid);
  for (std::size_t bin = 0; bin < p.size(); ++bin) {
    CHECK(drawn.counts[bin] ==
          Approx(events * p[bin]).margin(4.5 * std::sqrt(events * p[bin] + 1)));
  }
  const Moments m = model.moments(0.3);
  CHECK(m.mean_n == Approx(sums.mean_n).epsilon(0.01));
  CHECK(m.variance_n == Approx(sums.variance_n - sums.mean_n * sums.mean_n).epsilon(0.02));
  CHECK(m.covariance == Approx(sums.covariance - sums.mean_n * sums.mean_e).margin(2));
}

TEST_CASE("with one observable a cell of the mixture is two differences of error functions") {
  Model model = folded_model();
  model.curves.log_mean_e = {};
  const auto below = [](double root) {
    return (std::erf((root - 1) / std::sqrt(2)) + std::erf((root + 1) / std::sqrt(2))) / 2;
  };
  const std::vector<double> p = Mixture(model).bin_probabilities({{-0.5, 0.25, 1, 9, 1e6}});
  CHECK(p[0] == Approx(below(0.5)).epsilon(1e-3));
  CHECK(p[1] == Approx(below(1) - below(0.5)).epsilon(1e-3));
  CHECK(p[3] == Approx(1 - below(3)).epsilon(5e-3));
}

TEST_CASE("the mixture keeps the prior flat at every node") {
  const NodeValues all = Mixture(fitted().model).joint(Interval{-1, 1e4}, Interval{-1, 1e4});
  for (std::size_t i = 0; i < node_count; ++i)
    CHECK(all[i] == Approx(Nodes::get().prior[i]).epsilon(1e-3));
}

TEST_CASE("the mixture agrees with its reference on each instruction set, and allocates nothing") {
  const Calibration& c = fitted();
  const Classifier classifier(c, 0);
  const NodeImpacts impacts = NodeImpacts::of(c.model.impact_parameter);
  for (std::size_t i = 0; i < 150; ++i) {
    const Event event{test::true_events()[i].n_hits, test::true_events()[i].e_sp};
    const NodeValues slow =
        reference_joint(c.model, c.hits.cell_of(event.n_hits), c.energy.cell_of(event.e_sp));
    const PosteriorSummary summary = PosteriorSummary::of(slow, impacts);
    CHECK(classifier.classify(event).b_mean == Approx(summary.b_mean).margin(0.01));
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      hwy::SetSupportedTargetsForTest(target);
      NodeFloats fast{};
      const std::size_t before = test::allocations();
      classifier.posterior(event, fast.data());
      const std::size_t after = test::allocations();
      double worst = 0;
      for (std::size_t k = 0; k < node_count; ++k)
        worst = std::max(worst, std::abs(fast[k] - slow[k] / summary.probability));
      CHECK(worst < 1e-4);
      CHECK(after == before);
    }
    hwy::SetSupportedTargetsForTest(0);
  }
}

TEST_CASE("a mixture that is no distribution is refused") {
  Calibration broken = fitted();
  broken.model.components[3].covariance[0][0] = -1;
  CHECK_THROWS_WITH(check_calibration(broken), Contains("no normal distribution"));
  broken.model.components.clear();
  CHECK_THROWS_WITH(check_calibration(broken), Contains("no components"));
}

}  // namespace centmon
