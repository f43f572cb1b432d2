#include <algorithm>

#include "online/stream.hpp"
#include "support/catch.hpp"

namespace centmon {
namespace {

using Names = std::vector<std::string>;
using test::alarms;
using test::message;
using test::Shift;

}  // namespace

TEST_CASE("steady windows raise nothing, however large they are") {
  const auto [windows, batches] = GENERATE(std::pair(1000, 1), std::pair(20, 100));
  Shift shift;
  int warnings = 0;
  int bad = 0;
  for (int i = 0; i < windows; ++i) {
    for (int batch = 1; batch < batches; ++batch)
      shift.monitor.add(test::record(shift.random, 10'000).columns(), shift.now);
    for (const Check& check : shift.window().checks) {
      warnings += check.level == Level::warning ? 1 : 0;
      bad += check.level == Level::bad ? 1 : 0;
      if (i == 0) CHECK(check.level == Level::good);
    }
  }
  CHECK(bad == 0);
  CHECK(warnings <= 2);
}

TEST_CASE("each fault raises its own alarm in the next window, and not the others'") {
  const auto [conditions, check] =
      GENERATE(table<test::Conditions, std::string>({{{.barrel_threshold = 6}, "efficiency"},
                                                     {{.gain_n = 0.9}, "gain_n"},
                                                     {{.gain_e = 0.9}, "gain_e"}}));
  Shift shift;
  shift.window();
  for (int i = 0; i < 30; ++i) {
    const Snapshot s = shift.window(conditions);
    for (const std::string name : {"efficiency", "gain_n", "gain_e", "shape"}) {
      CAPTURE(check, name);
      CHECK(s.level(name) == (name == check ? Level::bad : Level::good));
    }
  }
}

TEST_CASE("a turn-on that climbs past the anchor is named, and the fit moves above it") {
  const int threshold = GENERATE(6, 10);
  Shift shift;
  shift.window({.barrel_threshold = threshold});
  const Snapshot s = shift.window({.barrel_threshold = threshold});
  CHECK(s.level("anchor") >= Level::warning);
  CHECK_THAT(message(s, "anchor"), Contains("climbed past the anchor"));
  CHECK(s.window.refit.anchor > 80);
  CHECK(s.level("gain_n") == Level::good);
}

TEST_CASE("after 100 good windows, a dead calorimeter alarms in the next one") {
  Shift shift;
  for (int i = 0; i < 100; ++i) shift.window({}, 2000);
  const Snapshot s = shift.window({.gain_e = 0}, 2000);
  CHECK(s.level("gain_e") == Level::bad);
  CHECK(s.level("outside_model") == Level::bad);
  CHECK(s.level("efficiency") == Level::no_data);
}

TEST_CASE("a detector that is stuck at a few values, whichever they are, raises an alarm") {
  Shift shift;
  std::mt19937 random(1);
  std::uniform_real_distribution<float> share(0, 1);
  for (int window = 0; window < 300; ++window) {
    shift.monitor.reset(shift.now);
    for (int spot = 0; spot <= window % 3; ++spot) {
      const std::vector<float> n_hits(3000, 350 * share(random));
      const std::vector<float> e_sp(3000, 700 * share(random));
      shift.monitor.add({.size = n_hits.size(), .n_hits = n_hits.data(), .e_sp = e_sp.data()},
                        shift.now);
    }
    CHECK(std::ranges::max(shift.close().checks, {}, &Check::level).level == Level::bad);
  }
}

TEST_CASE("a calorimeter that fails in a fifth of the events changes the shape") {
  Shift shift;
  shift.monitor.add(test::record(shift.random, 2000, {.gain_e = 0.5}).columns(), shift.now);
  CHECK(shift.window({}, 8000).level("shape") >= Level::warning);
}

TEST_CASE("a drift of the hits empties the central class, unless the classes follow it") {
  const bool follow = GENERATE(false, true);
  Shift shift({.follow_drift = follow});
  Snapshot s;
  for (int i = 0; i < 4; ++i) s = shift.window({.gain_n = 0.85});
  CHECK(s.level("class_shares") == (follow ? Level::good : Level::bad));
  CHECK(s.level("gain_n") == Level::bad);
}

TEST_CASE("an alarm clears only after two windows well inside its limit") {
  Shift shift;
  const auto level_at = [&](double gain) {
    return shift.window({.gain_e = gain}, 200'000).level("gain_e");
  };
  CHECK(level_at(0.973) == Level::good);
  CHECK(level_at(0.965) == Level::warning);
  for (int i = 0; i < 3; ++i) CHECK(level_at(0.973) == Level::warning);
  CHECK(level_at(1) == Level::warning);
  CHECK(shift.close().level("gain_e") == Level::warning);
  CHECK(level_at(1) == Level::good);
  const std::vector<Check> history = shift.close().history;
  REQUIRE(history.size() == 2);
  CHECK_THAT(history[0].message, Contains("below the calibration") && Contains("calorimeter"));
}

TEST_CASE("limits are configurable") {
  CHECK(Shift({.limits = {.gain_e = {0.2, 0.3}}}).window({.gain_e = 0.9}).level("gain_e") ==
        Level::good);
}

TEST_CASE("silence is a warning and then bad, and ends with the first event") {
  Shift shift;
  shift.window();
  CHECK(alarms(shift.monitor.poll(shift.now += 8).back()).empty());
  CHECK(shift.monitor.poll(shift.now += 5).back().level("no_data") == Level::warning);
  CHECK(shift.monitor.poll(shift.now += 50).back().level("no_data") == Level::bad);
  CHECK(alarms(shift.window()).empty());
}

TEST_CASE("a long pause between spills is no alarm once it has come twice, but a longer one is") {
  Shift shift;
  const auto spill_then_pause = [&](int seconds) {
    bool alarmed = !alarms(shift.window()).empty();
    for (int i = 0; i < seconds; ++i) alarmed = !alarms(shift.close()).empty() || alarmed;
    return alarmed;
  };
  spill_then_pause(25);
  spill_then_pause(25);
  CHECK_FALSE(spill_then_pause(27));
  CHECK(spill_then_pause(45));
}

TEST_CASE("lost batches raise data_loss") {
  Shift shift;
  const test::Events events = test::record(shift.random, 10);
  EventColumns columns = events.columns();
  for (columns.sequence = 0; columns.sequence < 100; ++columns.sequence) {
    if (columns.sequence != 50) shift.monitor.add(columns, shift.now);
  }
  const Snapshot s = shift.close();
  CHECK(alarms(s) == Names{"data_loss"});
  CHECK_THAT(message(s, "data_loss"), Contains("99 batches arrived, 1 were lost"));
}

}  // namespace centmon
