#include <rapidcheck.h>

#include <numeric>

#include "centmon/online/wire.hpp"
#include "online/stream.hpp"
#include "support/allocations.hpp"
#include "support/catch.hpp"

namespace centmon {
namespace {

using test::Events;
using test::Shift;

std::uint64_t sum(const Counts& counts) { return std::reduce(counts.begin(), counts.end()); }

/// Adds `count` like events, and returns the snapshots that became due.
std::vector<Snapshot> add(Shift& shift, std::size_t count, EventColumns header) {
  const std::vector<float> n_hits(count, 100);
  const std::vector<float> e_sp(count, 220);
  header.size = count;
  header.n_hits = n_hits.data();
  header.e_sp = e_sp.data();
  shift.monitor.add(header, shift.now);
  return shift.monitor.poll(shift.now);
}

}  // namespace

TEST_CASE("every histogram holds every event, and expects as many") {
  const Snapshot snapshot = Shift().window();
  CHECK(snapshot.window.histograms.size() == 7);
  for (const MonitorHistogram& histogram : snapshot.window.histograms) {
    CAPTURE(histogram.name);
    CHECK(sum(histogram.counts) == 10'000);
    CHECK(std::reduce(histogram.expected.begin(), histogram.expected.end(), 0.0) ==
          Approx(10'000).epsilon(0.002));
  }
  const MonitorHistogram& classes = snapshot.window.histogram("classes");
  for (std::size_t k = 0; k < 5; ++k) {
    CHECK(classes.counts[k] == Approx(classes.expected[k]).epsilon(0.1));
    CHECK(classes.inelastic[k] == Approx(1000 / 0.64).epsilon(0.03));
  }
}

TEST_CASE("hits 0 to 99, once each, put one event in each of 100 unit bins") {
  Calibration calibration = test::sample_calibration();
  // With continuous values the edges are whole numbers, and each event lies on one.
  calibration.hits =
      GENERATE(Observable{.step = 1, .low = -0.5, .cell = 1}, Observable{.low = 0, .cell = 1});
  calibration.data = calibration.data.rebinned(
      {regular_edges(calibration.hits.low, 1, 100), calibration.data.grid.e_edges});
  Monitor monitor(Classifier(calibration), {}, 0);
  Events events{.n_hits = std::vector<float>(100), .e_sp = std::vector<float>(100, 250)};
  std::iota(events.n_hits.begin(), events.n_hits.end(), 0.0F);
  monitor.add(events.columns(), 0);
  Counts expected(100, 1);
  expected.push_back(0);
  CHECK(monitor.poll(5).at(0).window.histogram("hits").counts == expected);
}

TEST_CASE("an extrapolated class is marked in the JSON, the text and the CSV") {
  Calibration calibration = test::sample_calibration();
  calibration.classes.classes.at(8).extrapolated = true;
  Shift shift;
  shift.monitor.reload(Classifier(calibration), {}, shift.now);
  const std::string payload = serialize_snapshot(shift.window());
  const auto once = [](const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos && text.find(part) == text.rfind(part);
  };
  CHECK(once(snapshot_json(payload, JsonDetail::summary), R"("extrapolated":true)"));
  CHECK(once(snapshot_text(payload, false), "%*"));
  CHECK_THAT(snapshot_text(payload, false), Contains("80-90%*") && Contains("* extrapolated"));
  CHECK(once(snapshot_csv(payload), ",extrapolated,"));
}

TEST_CASE("unusable values are counted by their cause") {
  Shift shift;
  const Events events{.n_hits = {100, NAN, 100, -1, 1e30F}, .e_sp = {220, 220, INFINITY, 220, 220}};
  shift.monitor.add(events.columns(), shift.now);
  CHECK_FALSE(shift.monitor.add({.size = 5, .n_hits = events.n_hits.data()}, shift.now));
  const Snapshot s = shift.close();
  CHECK(s.counters.events_classified == 1);
  CHECK(s.counters.events_not_finite == 2);
  CHECK(s.counters.events_negative == 1);
  CHECK(s.counters.events_outside_model == 1);
  CHECK(s.counters.messages_unequal_columns == 1);
  CHECK(s.window.histogram("hits").counts.back() == 1);
}

TEST_CASE("a late event of run 1 does not enter run 2") {
  Shift shift;
  add(shift, 10, {.run = 1});
  const std::vector<Snapshot> ended = add(shift, 20, {.run = 2});
  REQUIRE(ended.size() == 1);
  CHECK((ended[0].run == 1 && ended[0].run_ended && ended[0].counters.events_received() == 10));
  CHECK(add(shift, 3, {.run = 1}).empty());
  CHECK(add(shift, 20, {.run = 2}).empty());
  const Snapshot s = shift.close();
  CHECK(s.run == 2);
  CHECK(s.counters.events_received() == 40);
  CHECK(s.run_total.events == 40);
  CHECK(s.counters.events_late == 3);
  CHECK(s.totals.events_received() == 50);
}

TEST_CASE("an old run number that keeps coming alone starts a run again") {
  Shift shift;
  add(shift, 1, {.run = 1});
  add(shift, 1, {.run = 2});
  for (int second = 0; second < 15; ++second, shift.now += 1) add(shift, 1, {.run = 1});
  CHECK(shift.close().run == 1);
}

TEST_CASE("gaps in a source's numbers are losses, but its first number and a restart are not") {
  Shift shift;
  for (const std::uint64_t sequence : {500U, 501U, 504U, 0U, 1U}) {
    add(shift, 1, {.source = "a", .sequence = sequence});
    add(shift, 1, {.source = "unnumbered"});
  }
  add(shift, 1, {.source = "a", .input = 1, .sequence = 77});
  const Snapshot s = shift.close();
  CHECK(s.counters.batches_lost == 2);
  CHECK(s.counters.source_restarts == 1);
  CHECK(s.sources.size() == 3);
}

TEST_CASE("a flood of source names does not grow the snapshot") {
  Shift shift;
  for (int i = 0; i < 1000; ++i)
    add(shift, 1, {.source = std::to_string(i) + std::string(5000, 'x')});
  const Snapshot s = shift.close();
  CHECK(s.counters.events_received() == 1000);
  CHECK(s.sources.size() == 256);
  CHECK(s.sources[0].name.size() == 200);
}

TEST_CASE("a window with no events is published as having no data") {
  Shift shift({.window_seconds = 2});
  CHECK(shift.monitor.poll(shift.now + 1.9).empty());
  const Snapshot s = shift.monitor.poll(shift.now + 2).at(0);
  CHECK(s.window.refit.state == Refit::State::no_data);
  CHECK(s.level("efficiency") == Level::no_data);
  CHECK(test::alarms(s).empty());
}

TEST_CASE("a window with too few events says so, and small windows are pooled for the checks") {
  Shift shift;
  Snapshot s;
  for (int i = 0; i < 4; ++i) s = shift.window({.gain_e = 0.8}, 300);
  CHECK(s.window.refit.state == Refit::State::too_few_events);
  CHECK_FALSE(s.window.refit.epsilon);
  CHECK(s.trend.back().events == 1200);
  CHECK(s.level("gain_e") == Level::bad);
}

TEST_CASE("windows can close by count, with snapshots by time in between") {
  Shift shift({.window_seconds = 1, .window_events = 2000});
  std::vector<std::uint64_t> windows;
  for (int i = 0; i < 9; ++i) {
    shift.monitor.add(test::record(shift.random, 500).columns(), shift.now);
    windows.push_back(shift.monitor.poll(shift.now += 1).back().window.events);
  }
  CHECK(windows == std::vector<std::uint64_t>{0, 0, 0, 2000, 2000, 2000, 2000, 2000, 2000});
  CHECK(shift.close().trend.at(1).refit.epsilon);
}

TEST_CASE("each spill gets its own efficiency, whatever the windows do") {
  Shift shift;
  for (const std::uint32_t spill : {1U, 1U, 2U, 1U, 2U, 3U}) {
    const Events events =
        test::record(shift.random, 5000, {.barrel_threshold = spill == 2 ? 6 : 4});
    EventColumns columns = events.columns();
    columns.spill = spill;
    columns.size = shift.now == 1003 ? 1 : columns.size;  // A straggler of spill 1.
    shift.monitor.add(columns, shift.now);
    shift.close();
  }
  const std::vector<TrendPoint> spills = shift.close().spills;
  REQUIRE(spills.size() == 2);
  CHECK(spills[0].events == 10'000);
  CHECK(spills[1].events == 10'001);
  CHECK(spills[0].refit.epsilon->value == Approx(0.640).margin(0.03));
  CHECK(spills[1].refit.epsilon->value == Approx(0.545).margin(0.03));
}

TEST_CASE("a reload starts the histograms again, and the counters go on; a reset starts both") {
  Shift shift;
  shift.window({}, 100);
  shift.monitor.reload(test::sample_classifier(), {}, shift.now);
  const Snapshot reloaded = shift.window({}, 30);
  CHECK(reloaded.origin.segment == 1);
  CHECK(reloaded.run_total.events == 30);
  CHECK(reloaded.counters.events_received() == 130);
  CHECK(sum(reloaded.class_counts) == 130);
  shift.monitor.reset(shift.now);
  CHECK(shift.window({}, 7).counters.events_received() == 7);
}

TEST_CASE("the histograms are the same whether or not the results are asked for") {
  std::mt19937_64 random(1);
  // Continuous values, so that events fall on all sides of the cells' edges; some are negative.
  Events events = test::record(random, 300'000);
  for (float& n_hits : events.n_hits) n_hits += std::uniform_real_distribution(-3.0F, 1.0F)(random);
  const auto histograms = [&](Result* results) {
    Accumulator accumulator(Setup::make(test::sample_classifier(), {}), 0);
    for (const Gains gains : {Gains{}, Gains{0.83F, 1.07F}}) {
      accumulator.follow(gains);
      accumulator.cut(Slice::End::window, 0);
      accumulator.add(events.columns(), 0, results);
    }
    accumulator.cut(Slice::End::window, 0);
    std::vector<Counts> all;
    while (const std::optional<Slice> slice = accumulator.take()) {
      const Sums& s = slice->sums;
      all.insert(all.end(), {s.b_per_class,
                             s.centrality,
                             {s.counters.events_negative, s.counters.events_outside_model}});
    }
    return all;
  };
  std::vector<Result> results(events.n_hits.size());
  CHECK((histograms(nullptr) == histograms(results.data())));
}

TEST_CASE("counting a batch allocates nothing") {
  Shift shift;
  const Events events = test::record(shift.random, 1000);
  shift.monitor.add(events.columns(), shift.now);
  const std::size_t before = test::allocations();
  shift.monitor.add(events.columns(), shift.now);
  const std::size_t after = test::allocations();
  CHECK(after == before);
}

TEST_CASE("the sums do not depend on how the stream is cut into batches and slices") {
  std::mt19937_64 random(1);
  const Events events = test::record(random, 2000, {.reference_prescale = 5});
  const auto setup = Setup::make(test::sample_classifier(),
                                 {.triggers = {{"a", 7}, {"b", 5}}, .trigger_pairs = {{"a", "b"}}});
  const auto sums_with = [&](const std::vector<std::uint16_t>& sizes) {
    Accumulator accumulator(setup, 0);
    for (std::size_t first = 0, i = 0; first < events.n_hits.size(); ++i) {
      const std::size_t size = std::min<std::size_t>(i < sizes.size() ? sizes[i] % 600 : 9999,
                                                     events.n_hits.size() - first);
      accumulator.add({size, &events.n_hits[first], &events.e_sp[first], &events.fired[first],
                       &events.accepted[first]},
                      0);
      if (size % 3 == 0) accumulator.cut(Slice::End::window, 0);
      first += size;
    }
    accumulator.cut(Slice::End::window, 0);
    Sums total = setup->empty_sums(0);
    while (const std::optional<Slice> slice = accumulator.take()) total += slice->sums;
    return std::vector{total.hits_energy, total.b_per_class, total.centrality, total.class_counts,
                       total.pairs[0].passed_by_hits};
  };
  CHECK(rc::check([&](const std::vector<std::uint16_t>& sizes) {
    RC_ASSERT((sums_with(sizes) == sums_with({})));
  }));
}

}  // namespace centmon
