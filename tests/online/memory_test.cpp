// What a reload, a restart and a change of run keep, and what they let go.

#include "centmon/online/wire.hpp"
#include "online/stream.hpp"
#include "support/catch.hpp"

namespace centmon {

using test::Shift;

TEST_CASE("a reload in a pause keeps an alarm, unless it changes what the alarm rests on") {
  Shift shift;
  const Snapshot raised = shift.window({.gain_e = 0.9});
  shift.close();
  const auto reloaded = [&](const Classifier& classifier, const MonitorConfig& config) {
    shift.monitor.reload(classifier, config, shift.now);
    return shift.close();
  };
  for (const MonitorConfig& config :
       {MonitorConfig{}, MonitorConfig{.window_seconds = 3, .limits = {.gain_n = {0.1, 0.2}}}}) {
    const Snapshot s = reloaded(test::sample_classifier(), config);
    CHECK(s.level("gain_e") == Level::bad);
    CHECK(s.history.size() == raised.history.size());
    CHECK(s.last_judged->events == 10'000);
  }
  CHECK(reloaded(test::sample_classifier(), {.limits = {.gain_e = {0.05, 0.2}}}).level("gain_e") ==
        Level::warning);
  Calibration other = test::sample_calibration();
  other.id = "another";
  CHECK(reloaded(Classifier(other), {}).health() == Health::no_data);
}

TEST_CASE("a restart keeps the run's alarms, their history, the trend and the followed gains") {
  Shift before({.follow_drift = true});
  before.window({.gain_e = 0.9});
  Shift after({.follow_drift = true});
  after.monitor.resume(parse_run_state(serialize_snapshot(before.window({.gain_e = 0.9}))));
  const Snapshot s = after.window({.gain_e = 0.9}, 10);
  CHECK(s.level("gain_e") == Level::bad);
  CHECK(s.history.at(0).check == "gain_e");
  CHECK(s.trend.size() == 2);
  CHECK(after.window({.gain_e = 0.9}, 10).gains.e == Approx(0.9).margin(0.01));
}

TEST_CASE("followed gains carry over to the next run, unless its events contradict them") {
  const double carried = GENERATE(0.5, 0.85);
  const bool repaired = GENERATE(true, false);
  Shift shift({.follow_drift = true});
  for (int i = 0; i < 5; ++i) shift.window({.gain_n = carried});
  for (int batch = 0; batch < 40; ++batch) {
    const test::Conditions next{.gain_n = repaired ? 1 : carried, .run = 2};
    shift.monitor.add(test::record(shift.random, 250, next).columns(), shift.now += 0.025);
    shift.monitor.poll(shift.now);
  }
  const Snapshot s = shift.close();
  CHECK((s.run == 2 && s.window.events == 10'000));
  CHECK(s.gains.n == Approx(repaired ? 1 : carried).margin(0.01));
  CHECK(s.counters.events_rejected() < 50);
  CHECK(s.level("outside_model") == Level::good);
}

TEST_CASE("a muted alarm stays visible, through a reload and a reset, until its time is over") {
  Shift shift;
  shift.window({.gain_e = 0.95});
  shift.monitor.mute({"gain_e", shift.now + 5, "known"}, shift.now);
  shift.monitor.reload(test::sample_classifier(), {}, shift.now);
  shift.monitor.reset(shift.now);
  const Snapshot muted = shift.window({.gain_e = 0.95});
  CHECK((muted.level("gain_e") == Level::warning && muted.health() == Health::muted));
  CHECK_THAT(snapshot_text(serialize_snapshot(muted), false),
             Contains("MUTED gain_e") && Contains("known") && !Contains("ALL WELL"));
  for (int i = 0; i < 3; ++i) shift.window({.gain_e = 0.95});
  CHECK(shift.window({.gain_e = 0.95}).health() == Health::warning);
  CHECK_THROWS_WITH(shift.monitor.mute({"gain", shift.now + 5}, shift.now), Contains("gain_e"));
  CHECK_THROWS_WITH(shift.monitor.unmute("gain_e", shift.now), Contains("is not muted"));
}

TEST_CASE("an alarm that lingers into the next run says which run it is of") {
  Shift shift;
  shift.window({.gain_e = 0.9});
  const Snapshot s = shift.window({.run = 2});
  const Check& check = *std::ranges::find(s.checks, "gain_e", &Check::check);
  CHECK((s.run == 2 && check.level == Level::bad && check.run == 1));
}

}  // namespace centmon
