// Every event is in one count, and ALL WELL means that the stream was judged.

#include "centmon/online/wire.hpp"
#include "online/beam.hpp"
#include "support/catch.hpp"

namespace centmon {
namespace {

using Names = std::vector<std::string>;
using test::alarms;
using test::Beam;
using test::message;

const MonitorConfig selecting{
    .window_seconds = 1, .triggers = {{"CCT2", 7}, {"MBT", 5}}, .selected_trigger = "CCT2"};
constexpr std::uint32_t physics = 1U << 7U;

}  // namespace

TEST_CASE("each event is in one count of its source") {
  Beam beam(selecting);
  const test::Events mixed{.n_hits = {100, 100, NAN, 100, NAN},
                           .e_sp = {220, 220, 220, 220, 220},
                           .fired = {physics, physics, physics, 1, 1},
                           .accepted = {physics, physics, physics, 1, 1}};
  beam.send("a", mixed, {.sequence = 9});
  beam.send("a", mixed, {.sequence = 9});
  beam.send_mask("b", physics, 1000);
  beam.send("b", 77, 3);
  beam.send_mask("b", physics, 1000);
  beam.shift.monitor.add({.size = 4, .n_hits = mixed.n_hits.data(), .source = "b"}, beam.shift.now);
  const std::vector<LedgerEntry> ledger = beam.close().counters.ledger;
  const auto counts = [](const LedgerEntry& e) {
    return Counts{e.judged, e.rejected, e.not_selected, e.late, e.duplicate, e.malformed};
  };
  REQUIRE(ledger.size() == 2);
  CHECK(counts(ledger[0]) == Counts{2, 1, 2, 0, 5, 0});
  CHECK(counts(ledger[1]) == Counts{2000, 0, 0, 3, 0, 4});
}

TEST_CASE("a trigger whose bit has moved is named, at the times of no_data") {
  Beam beam(selecting);
  beam.during(2, [&](int) { beam.send_mask("daq", physics, 200); });
  const auto moved = [&](int) { beam.send_mask("daq", physics << 1U, 20); };
  beam.during(9, moved);
  CHECK_FALSE(beam.had_alarm());
  beam.during(2, moved);
  CHECK(alarms(beam.close()) == Names{"judged"});
  CHECK(beam.close().health() == Health::warning);
  CHECK_THAT(message(beam.close(), "judged"), Contains("CCT2 (bit 7)"));
  beam.during(50, moved);
  CHECK(beam.close().health() == Health::bad);
  beam.during(7, [&](int) { beam.send_mask("daq", physics, 200); });
  CHECK(beam.close().health() == Health::good);
}

TEST_CASE("a trigger that a whole burst has lacked is named, though nothing follows") {
  Beam beam(selecting);
  beam.send_mask("daq", 1, 5000);
  beam.during(11);
  CHECK(alarms(beam.close()) == Names{"no_data", "judged"});
}

TEST_CASE("a bit that has moved at one sender of three names that sender") {
  Beam beam(selecting);
  beam.during(14, [&](int i) {
    for (const std::string name : {"a", "b", "c"})
      beam.send_mask(name, name == "c" && i > 10 ? 1 : physics, 50);
  });
  CHECK(alarms(beam.close()) == Names{"sources"});
  CHECK_THAT(message(beam.close(), "sources"), Contains("'c' has had the trigger CCT2"));
}

TEST_CASE("a reference trigger that has gone is named") {
  MonitorConfig config = selecting;
  config.trigger_pairs = {{"CCT2", "MBT"}};
  Beam beam(config);
  beam.during(12, [&](int) { beam.send_mask("daq", physics, 200); });
  const Snapshot& s = beam.close();
  CHECK(alarms(s) == Names{"cross_check"});
  CHECK_THAT(message(s, "cross_check"), Contains("MBT (bit 5)"));
  const std::string payload = serialize_snapshot(s);
  CHECK_THAT(snapshot_text(payload, false) + snapshot_csv(payload), !Contains("nan"));
  beam.send_mask("daq", physics | 1U << 5U, 1);
  CHECK(alarms(beam.close()).empty());
}

TEST_CASE("LED and pedestal events under a bit of their own are no alarm, in the pauses too") {
  const float hits = GENERATE(0.0F, 5000.0F, NAN);
  Beam beam(selecting);
  const test::Events other{.n_hits = std::vector<float>(12, hits),
                           .e_sp = std::vector<float>(12, hits),
                           .fired = std::vector<std::uint32_t>(12, 1),
                           .accepted = std::vector<std::uint32_t>(12, 1)};
  beam.during(33, [&](int i) {
    if (i % 110 < 30) beam.send_mask("daq", physics, 200);
    beam.send("daq", other);
  });
  CHECK_FALSE(beam.had_alarm());
  CHECK(beam.close().health() == Health::good);
  CHECK(beam.close().paused);
}

TEST_CASE("a batch that comes twice counts once, and its sender is named") {
  const int delay = GENERATE(0, 5);
  Beam beam;
  std::vector<test::Events> sent;
  beam.during(5, [&](int i) {
    beam.send("daq", sent.emplace_back(test::record(beam.shift.random, 200)));
    if (i >= delay) beam.send("daq", sent[i - delay], {.sequence = i - delay + 1U});
  });
  const Snapshot& s = beam.close();
  CHECK(s.counters.events_received() == 10'000);
  CHECK((s.counters.batches_lost == 0 && s.counters.source_restarts == 0));
  CHECK(alarms(s) == Names{"sources"});
  CHECK_THAT(message(s, "sources"), Contains("'daq' come twice"));
}

TEST_CASE("a batch is no duplicate without a sequence number, or with one other value") {
  test::Shift shift;
  test::Events events = test::record(shift.random, 1000);
  EventColumns columns = events.columns();
  for (int i = 0; i < 2; ++i) shift.monitor.add(columns, shift.now);
  columns.sequence = 5;
  for (const int changed : {0, 1, 617, 999}) {
    events.e_sp[changed] = std::nextafter(events.e_sp[changed], 1e9F);
    shift.monitor.add(columns, shift.now);
  }
  CHECK(shift.close().counters.events_received() == 6000);
}

TEST_CASE("two senders with one name are named as that, and no batch is taken for lost") {
  const std::uint64_t offset = GENERATE(0, 3, 100'000);
  const bool higher_first = GENERATE(false, true);
  Beam beam;
  beam.during(3, [&](int i) {
    for (const bool higher : {higher_first, !higher_first})
      beam.send("daq", 1, 100, {.sequence = 1 + i + (higher ? offset : 0)});
  });
  const Snapshot& s = beam.close();
  CHECK((s.counters.batches_lost == 0 && s.counters.events_received() == 6000));
  CHECK(alarms(s) == Names{"sources"});
  CHECK_THAT(message(s, "sources"), Contains("share the name 'daq'"));
}

TEST_CASE("runs that are too small for a fit are pooled, and are not ALL WELL until then") {
  Beam beam;
  beam.send("daq", 1, 400);
  CHECK(beam.close().health() == Health::no_data);
  CHECK_THAT(snapshot_text(serialize_snapshot(beam.close()), false), Contains("NOT JUDGED"));
  for (std::uint32_t run = 2; run < 8; ++run) {
    beam.send("daq", test::record(beam.shift.random, 400, {.gain_e = 0.8, .run = run}));
    beam.during(1);
  }
  CHECK(beam.close().level("gain_e") == Level::bad);
}

TEST_CASE("a trickle that is never judged stops being ALL WELL") {
  Beam beam;
  beam.during(1, [&](int) { beam.send("daq", 1, 200); });
  CHECK(beam.close().health() == Health::good);
  beam.during(65, [&](int) { beam.send("daq", 1, 1); });
  CHECK(beam.close().health() == Health::no_data);
}

TEST_CASE("in a pause the last judged window stays up, with its age") {
  Beam beam;
  beam.send("daq", 1, 5000);
  const Snapshot spill = beam.close();
  CHECK((!spill.paused && !spill.last_judged));
  beam.during(6);
  const Snapshot& s = beam.close();
  CHECK((s.paused && s.window.events == 0));
  CHECK(s.last_judged->refit.epsilon->value == spill.window.refit.epsilon->value);
  CHECK_THAT(snapshot_text(serialize_snapshot(s), false),
             Contains("This is a pause") && Contains("ended 6 s ago") && Contains("####"));
  beam.during(6);
  CHECK_FALSE(beam.close().paused);
}

}  // namespace centmon
