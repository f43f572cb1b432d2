#include <algorithm>
#include <array>
#include <numeric>

#include "online/stream.hpp"
#include "support/catch.hpp"

namespace centmon {
namespace {

using test::Shift;

/// Values from many windows.
struct Scatter {
  double count = 0;
  double sum = 0;
  double squares = 0;
  double errors = 0;

  void add(Estimate e) {
    count += 1;
    sum += e.value;
    squares += e.value * e.value;
    errors += e.error;
  }
  [[nodiscard]] double mean() const { return sum / count; }
  [[nodiscard]] double over_quoted() const {
    return std::sqrt((squares - sum * mean()) / (count - 1)) / (errors / count);
  }
};

double mean_epsilon(Shift& shift, test::Conditions conditions) {
  Scatter epsilon;
  for (int i = 0; i < 30; ++i) epsilon.add(*shift.window(conditions).window.refit.epsilon);
  return epsilon.mean();
}

/// The trigger's true efficiency in each tenth of the sample's collisions, ranked by b.
std::array<double, 10> true_efficiency_by_c_b() {
  std::vector<test::TrueEvent> ranked = test::true_events();
  std::ranges::sort(ranked, {}, &test::TrueEvent::b);
  std::array<double, 10> efficiency{};
  for (std::size_t i = 0; i < ranked.size(); ++i) {
    efficiency[10 * i / ranked.size()] +=
        ranked[i].triggered() ? 10.0 / static_cast<double>(ranked.size()) : 0;
  }
  return efficiency;
}

double calibration_error() {
  return test::sample_calibration().fit.parameter("epsilon").uncertainty.total();
}

MonitorConfig with_reference() {
  return {.triggers = {{"CCT2", 7}, {"MBT", 5, 20}},
          .trigger_pairs = {{.probe = "CCT2", .reference = "MBT"}}};
}

}  // namespace

TEST_CASE("steady windows give the true efficiency, and scatter as their errors say") {
  Shift shift;
  Scatter epsilon;
  Scatter alpha_n;
  Scatter alpha_e;
  for (int i = 0; i < 200; ++i) {
    const Refit fit = shift.window().window.refit;
    epsilon.add(*fit.epsilon);
    alpha_n.add(*fit.alpha_n);
    alpha_e.add(*fit.alpha_e);
  }
  CHECK(epsilon.mean() == Approx(0.640).margin(0.025));
  CHECK(epsilon.over_quoted() == Approx(1).margin(0.2));
  CHECK(alpha_n.over_quoted() == Approx(1).margin(0.2));
  CHECK(alpha_e.over_quoted() == Approx(1).margin(0.2));
}

TEST_CASE("epsilon follows the trigger's threshold, even past the anchor") {
  const int threshold = GENERATE(6, 10);
  Shift shift;
  CHECK(mean_epsilon(shift, {.barrel_threshold = threshold}) ==
        Approx(test::true_epsilon(threshold)).margin(0.025));
}

TEST_CASE("a change of gain does not move epsilon") {
  Shift shift;
  const double steady = mean_epsilon(shift, {});
  CHECK(mean_epsilon(shift, {.gain_n = 0.9}) == Approx(steady).margin(0.015));
  CHECK(mean_epsilon(shift, {.gain_e = 0.9}) == Approx(steady).margin(0.015));
}

TEST_CASE("the efficiency against c_b and in each class is the true one") {
  Shift shift;
  const Period period = shift.window({}, 200'000).window;
  const TurnOn& curve = period.turn_ons.at(2);
  REQUIRE(curve.name == "c_b");
  const std::array<double, 10> truth = true_efficiency_by_c_b();
  for (std::size_t k = 0; k < 10; ++k) {
    CHECK((curve.efficiency[2 * k] + curve.efficiency[2 * k + 1]) / 2 ==
          Approx(truth[k]).margin(0.06));
  }
  std::array<double, 10> all{};
  std::array<double, 10> taken{};
  for (const test::TrueEvent& event : test::true_events()) {
    const auto k = static_cast<std::size_t>(
        test::sample_classifier().classify({event.n_hits, event.e_sp}).centrality_class);
    all.at(k) += 1;
    taken.at(k) += event.triggered() ? 1 : 0;
  }
  for (std::size_t k = 0; k < 10; ++k)
    CHECK(period.class_efficiencies[k].value == Approx(taken[k] / all[k]).margin(0.06));
}

TEST_CASE("the turn-on's 50% and 95% points are where the trigger takes that share") {
  const int threshold = GENERATE(4, 6);
  const TurnOn curve =
      Shift().window({.barrel_threshold = threshold}, 100'000).window.turn_ons.at(0);
  const auto true_efficiency_near = [&](double hits) {
    double all = 0;
    double taken = 0;
    for (const test::TrueEvent& event : test::true_events()) {
      if (std::abs(event.n_hits - hits) > 3) continue;
      all += 1;
      taken += event.triggered(threshold) ? 1 : 0;
    }
    return taken / all;
  };
  CHECK(true_efficiency_near(*curve.at_50) == Approx(0.5).margin(0.07));
  // Data over model inherits the error of ε, for which 0.025 in 0.64 is allowed.
  CHECK(true_efficiency_near(*curve.at_95) == Approx(0.95).epsilon(0.025 / 0.64));
}

TEST_CASE(
    "a prescaled reference trigger leaves the fit alone, and gives the efficiency by itself") {
  Shift mixed(with_reference());
  test::Events events = test::record(mixed.random, 100'000, {.reference_prescale = 20});
  mixed.monitor.add(events.columns(), mixed.now);
  const Snapshot both = mixed.close();

  test::Events selected;
  for (std::size_t i = 0; i < events.n_hits.size(); ++i) {
    if ((events.accepted[i] >> 7U & 1U) == 0) continue;
    selected.n_hits.push_back(events.n_hits[i]);
    selected.e_sp.push_back(events.e_sp[i]);
  }
  Shift alone;
  alone.monitor.add(selected.columns(), alone.now);
  CHECK(both.window.refit.epsilon->value == alone.close().window.refit.epsilon->value);
  CHECK(std::reduce(both.class_counts.begin(), both.class_counts.end()) == events.n_hits.size());

  const TriggerPair& pair = both.window.trigger_pairs.at(0);
  const double sigma = (pair.overall.high[0] - pair.overall.low[0]) / 2;
  CHECK(pair.overall.efficiency[0] == Approx(test::true_epsilon(4)).margin(3 * sigma));
  CHECK(pair.reference_unprescaled == Approx(100'000 / test::true_epsilon(4)).epsilon(0.04));
  const Estimate fitted = *both.window.refit.epsilon;
  CHECK(*pair.pull == Approx((fitted.value - pair.overall.efficiency[0]) /
                             std::hypot(fitted.error, sigma, calibration_error()))
                          .epsilon(0.02));
  CHECK(pair.against_centrality.efficiency.front() == 1);
  CHECK(pair.against_centrality.efficiency.back() < 0.05);
}

TEST_CASE("intervals are Clopper and Pearson's") {
  // From scipy.stats.binomtest(k, n).proportion_ci(0.682689492, "exact").
  const Proportions p = Proportions::of({.bins = 4}, {0, 3, 10, 0}, {10, 10, 10, 0});
  CHECK(p.low[0] == 0);
  CHECK(p.high[0] == Approx(0.168149).epsilon(1e-4));
  CHECK(p.low[1] == Approx(0.141672).epsilon(1e-4));
  CHECK(p.high[1] == Approx(0.508262).epsilon(1e-4));
  CHECK(p.low[2] == Approx(0.831851).epsilon(1e-4));
  CHECK(p.high[2] == 1);
  CHECK(std::isnan(p.efficiency[3]));
}

TEST_CASE("an outside epsilon is compared with the fit, or constrains it") {
  const Snapshot compared = Shift({.outside_epsilon = Estimate{0.5, 0.01}}).window();
  const Estimate free = *compared.window.refit.epsilon;
  CHECK(
      *compared.window.outside_pull ==
      Approx((free.value - 0.5) / std::hypot(free.error, 0.01, calibration_error())).epsilon(0.02));
  CHECK(compared.level("cross_check") == Level::bad);

  const Estimate held =
      *Shift({.outside_epsilon = Estimate{0.62, 0.002}, .constrain_epsilon = true})
           .window()
           .window.refit.epsilon;
  CHECK(held.value > 0.62);
  CHECK(held.value < 0.63);
  CHECK(held.error < 0.0021);
}

TEST_CASE("classes follow a drift from the next window on, and only if asked to") {
  const bool follow = GENERATE(false, true);
  Shift shift({.follow_drift = follow});
  const auto central_share = [](const Snapshot& s) {
    return static_cast<double>(s.window.class_counts[0]) / static_cast<double>(s.window.events);
  };
  const double steady = central_share(shift.window({}, 50'000));
  CHECK(central_share(shift.window({.gain_n = 0.8}, 50'000)) < steady / 2);
  const Snapshot later = shift.window({.gain_n = 0.8}, 50'000);
  CHECK(later.gains.n == Approx(follow ? 0.8 : 1).margin(0.01));
  CHECK((std::abs(central_share(later) - steady) < 0.008) == follow);
}

}  // namespace centmon
