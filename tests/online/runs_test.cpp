// Which run, and which spill, the stream is in.

#include "centmon/online/merger.hpp"
#include "centmon/online/wire.hpp"
#include "online/beam.hpp"
#include "support/catch.hpp"

namespace centmon {

using Names = std::vector<std::string>;
using test::alarms;
using test::Beam;
using test::message;

TEST_CASE("a stray is counted, and the run goes on") {
  const std::uint32_t number = GENERATE(1U, 8121U, UINT32_MAX);
  const std::size_t size = GENERATE(1, 500);
  const std::string sender = GENERATE("daq", "other");
  Beam beam;
  beam.during(16, [&](int i) {
    beam.send("daq", 8120, 200);
    if (i == 19) beam.send(sender, number, size);
  });
  const Snapshot& s = beam.close();
  CHECK(beam.ended().empty());
  CHECK((s.run == 8120 && s.run_total.events == 32'000 && s.counters.events_late == size));
  CHECK_FALSE(beam.had_alarm());
}

TEST_CASE("a stray in a pause does not end the run, or the run is taken up again") {
  const std::uint32_t number = GENERATE(1U, 8121U);
  const double pause = GENERATE(6, 30);
  Beam beam;
  beam.during(3, [&](int) { beam.send("daq", 8120, 200); });
  beam.during(pause, [&](int i) {
    if (i == 5) beam.send("daq", number, 1);
  });
  beam.during(3, [&](int) { beam.send("daq", 8120, 200); });
  const Snapshot& s = beam.close();
  CHECK((s.run == 8120 && s.run_total.events == 12'000 && s.counters.events_late == 1));
  CHECK(s.origin.run_serial == 0);
  CHECK(s.totals.ledger_total().arrived() == 12'001);
  if (number == 1 && pause < 10) CHECK(beam.ended().empty());

  // A merger that has followed all this has the same counts.
  Merger merger(s.setup, 0);
  Analyser analyser(s.setup);
  Snapshot merged;
  for (const Snapshot& each : beam.snapshots) {
    merger.add(parse_run_state(serialize_snapshot(each)), each.time);
    merger.advance(each.time);
    while (const auto slice = merger.take()) merged = analyser.add(*slice).value_or(merged);
  }
  merger.cut(Slice::End::window, s.time);
  merged = analyser.add(*merger.take()).value();
  CHECK((merged.run == 8120 && merged.run_total.events == 12'000));
  CHECK(merged.counters.events_late == 1);
}

TEST_CASE("strays that keep coming are a warning that names their sender, until they stop") {
  const auto [sender, every, size] =
      GENERATE(table<std::string, int, std::size_t>({{"daq", 20, 1}, {"old", 1, 6}}));
  Beam beam;
  beam.during(8, [&, sender = sender, every = every, size = size](int i) {
    beam.send("daq", 8120, 200);
    if (i % every == 0) beam.send(sender, 8119, size);
  });
  const Snapshot s = beam.close();
  CHECK(beam.ended().empty());
  CHECK(s.run_total.events == 16'000);
  CHECK(alarms(s) == Names{"sources"});
  CHECK(s.level("sources") == Level::warning);
  CHECK_THAT(message(s, "sources"), Contains("'" + sender + "' keeps sending run 8119"));
  beam.during(15, [&](int) { beam.send("daq", 8120, 200); });
  CHECK(alarms(beam.close()).empty());
}

TEST_CASE("a sender that lags at a change of run is late, and no alarm") {
  const std::uint32_t next = GENERATE(8121U, 5U);
  const std::string second = GENERATE("b", "");
  Beam beam;
  beam.during(15, [&](int i) {
    for (const auto& [sender, change] :
         {std::pair{second.empty() ? "" : "a", 20}, {second.c_str(), 25}})
      beam.send(sender, i < change ? 8120 : next, 100);
  });
  const Snapshot& s = beam.close();
  CHECK(beam.ended() == Beam::Runs{{8120, 4000}});
  CHECK((s.run == next && s.counters.events_received() == 25'500));
  CHECK(s.counters.events_late == 500);
  CHECK_FALSE(beam.had_alarm());
}

TEST_CASE("a run of a single event is a run, whatever follows it") {
  const std::uint32_t number = GENERATE(8121U, 7U);
  const bool followed = GENERATE(true, false);
  Beam beam;
  beam.during(2, [&](int) { beam.send("daq", 8120, 200); });
  beam.send("daq", number, 1);
  beam.during(followed ? 2 : 0, [&](int) { beam.send("daq", 8122, 200); });
  beam.shift.monitor.end_run(beam.shift.now);
  beam.close();
  Beam::Runs expected{{8120, 4000}, {number, 1}};
  if (followed) expected.emplace_back(8122, 4000);
  CHECK(beam.ended() == expected);
}

TEST_CASE(
    "a window that the caller closes has the run of its last batch, unless that is a few events") {
  const std::size_t size = GENERATE(2000, 5);
  test::Shift shift;
  for (int i = 0; i < 5; ++i) shift.window({.run = 8120}, 2000);
  shift.monitor.add(test::record(shift.random, size, {.run = 7}).columns(), shift.now);
  shift.monitor.close_window(shift.now);
  const Snapshot s = shift.monitor.poll(shift.now).back();
  CHECK(s.run == (size == 5 ? 8120U : 7U));
  CHECK(s.events_pending == (size == 5 ? 5U : 0U));
}

TEST_CASE("a run number may come back or wrap, and no event is lost") {
  const std::vector<std::uint32_t> numbers{UINT32_MAX, 1, 2, 1, 2};
  Beam beam;
  Beam::Runs expected;
  for (const std::uint32_t number : numbers) {
    beam.during(4, [&](int) { beam.send("daq", number, 100); });
    expected.emplace_back(number, 4000);
  }
  beam.shift.monitor.end_run(beam.shift.now);
  beam.close();
  CHECK(beam.ended() == expected);
}

TEST_CASE("a sender that stays in the old run, or falls silent, is named") {
  const bool silent = GENERATE(false, true);
  Beam beam;
  beam.during(2, [&](int) { beam.send("a", 1, 100), beam.send("b", 1, 100); });
  const auto go_on = [&](int) {
    beam.send("a", 2, 100);
    if (!silent) beam.send("b", 1, 100);
  };
  beam.during(9, go_on);
  CHECK_FALSE(beam.had_alarm());
  beam.during(4, go_on);
  const Snapshot s = beam.close();
  CHECK((s.run == 2 && s.run_total.events == 13'000));
  CHECK(s.level("sources") == Level::warning);
  CHECK_THAT(message(s, "sources"), Contains(silent ? "'b' has been silent" : "'b' keeps sending"));
  beam.during(4, [&](int) { beam.send("a", 2, 100), beam.send("b", 2, 100); });
  CHECK(beam.close().level("sources") == Level::good);
}

TEST_CASE("a sender that goes on under another name is not missed") {
  Beam beam;
  beam.during(20, [&](int i) { beam.send(i < 20 ? "first" : "second", 1, 100); });
  CHECK_FALSE(beam.had_alarm());
}

TEST_CASE("a sender that does not come back after a restart is missed") {
  Beam before;
  before.during(1, [&](int) { before.send("a", 1, 100), before.send("b", 1, 100); });
  Beam after;
  after.shift.monitor.resume(parse_run_state(serialize_snapshot(before.close())));
  after.during(12, [&](int) { after.send("a", 1, 100); });
  CHECK_THAT(message(after.close(), "sources"), Contains("'b' has been silent"));
}

TEST_CASE("spill numbers may wrap, and a stray one splits no spill") {
  const bool stray = GENERATE(false, true);
  Beam beam;
  for (const std::uint32_t spill : {0U, 1U, 0U, 1U, 0U}) {
    beam.during(3, [&](int i) {
      beam.send("daq", 1, 100, {.spill = spill});
      if (stray && i == (spill == 0 ? 5 : 24)) beam.send("daq", 1, 1, {.spill = 77});
    });
    beam.during(2);
  }
  const std::vector<TrendPoint>& spills = beam.close().spills;
  REQUIRE(spills.size() == 4);
  for (std::size_t i = 0; i < spills.size(); ++i)
    CHECK((spills[i].spill == i % 2 && spills[i].events == (stray ? 3001U : 3000U)));
}

TEST_CASE("in a merger, a daemon with few events in another run does not take the run") {
  Beam many;
  Beam few;
  Merger merger(many.close().setup, many.shift.now);
  std::vector<Slice> slices;
  for (int second = 0; second < 12; ++second) {
    many.during(1, [&](int) { many.send("a", 8120, 100); });
    few.during(1, [&](int) { few.send("b", 8119, 3); });
    for (Beam* beam : {&many, &few})
      merger.add(parse_run_state(serialize_snapshot(beam->close())), many.shift.now);
    merger.advance(many.shift.now);
    while (std::optional<Slice> slice = merger.take()) slices.push_back(std::move(*slice));
  }
  CHECK(std::ranges::count(slices, Slice::End::run, &Slice::end) == 0);
  CHECK(slices.back().run == 8120);
}

}  // namespace centmon
