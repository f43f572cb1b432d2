#include "centmon/online/merger.hpp"
#include "support/catch.hpp"

#include <rapidcheck.h>

#include "centmon/online/wire.hpp"
#include "online/stream.hpp"

namespace centmon {
namespace {

using test::Shift;

RunState over_the_wire(const Snapshot& snapshot) {
  return parse_run_state(serialize_snapshot(snapshot));
}

/// A merger, and the sums of all that it has put out.
struct Merged {
  std::shared_ptr<const Setup> setup;
  Merger merger{setup, 0};
  std::vector<Slice> slices;

  explicit Merged(MonitorConfig config = {})
      : setup(Setup::make(test::sample_classifier(), std::move(config))) {}

  Sums sums(std::uint32_t run = 1) {
    merger.cut(Slice::End::window, 0);
    while (std::optional<Slice> slice = merger.take()) slices.push_back(std::move(*slice));
    Sums total = setup->empty_sums(0);
    for (const Slice& slice : slices) {
      if (slice.run == run) total += slice.sums;
    }
    return total;
  }
};

/// A daemon that starts from its predecessor's archived summary, and then counts `count` events.
RunState resumed(const RunState& archived, std::size_t count) {
  const auto setup = Setup::make(test::sample_classifier(), {});
  Analyser analyser(setup);
  analyser.resume(archived);
  Accumulator accumulator(setup, 0);
  std::mt19937_64 random(7);
  accumulator.add(test::record(random, count).columns(), 0);
  accumulator.cut(Slice::End::window, 1);
  return over_the_wire(*analyser.add(*accumulator.take()));
}

}  // namespace

TEST_CASE("lost, repeated and interleaved snapshots merge to the counts of one monitor") {
  Shift whole;
  std::vector<RunState> states;
  std::vector<RunState> last;
  for (int daemon = 0; daemon < 2; ++daemon) {
    Shift half;
    for (int window = 0; window < 5; ++window) {
      const test::Events events = test::record(whole.random, 100);
      for (Shift* shift : {&whole, &half}) shift->monitor.add(events.columns(), shift->now);
      states.push_back(over_the_wire(half.close()));
    }
    last.push_back(states.back());
  }
  const Sums expected = over_the_wire(whole.close()).sums;
  CHECK(rc::check([&](const std::vector<std::uint8_t>& picks) {
    Merged merged;
    for (const std::uint8_t pick : picks) merged.merger.add(states[pick % states.size()], 0);
    for (const RunState& state : last) merged.merger.add(state, 0);
    const Sums sums = merged.sums();
    RC_ASSERT(
        (sums.hits_energy == expected.hits_energy && sums.b_per_class == expected.b_per_class));
    RC_ASSERT(
        (sums.centrality == expected.centrality && sums.class_counts == expected.class_counts));
    RC_ASSERT(sums.counters.events_received() == 1000U);
  }));
}

TEST_CASE("16,777,216 and 1 merge exactly, in every export") {
  RunState large = over_the_wire(Shift().window({}, 1));
  const RunState one = over_the_wire(Shift().window({}, 1));
  for (std::uint64_t& count : large.sums.hits_energy) count *= 16'777'216;
  Merged merged;
  merged.merger.add(large, 0);
  merged.merger.add(one, 0);
  merged.merger.cut(Slice::End::window, 0);
  const std::string payload =
      serialize_snapshot(*Analyser(merged.setup).add(*merged.merger.take()));
  CHECK(parse_run_state(payload).sums.events() == 16'777'217);
  CHECK_THAT(snapshot_json(payload, JsonDetail::full), Contains(",16777217,"));
  CHECK_THAT(histogram_csv(payload, PeriodChoice::run, "hits"), Contains(",16777217,"));
  CHECK_THAT(snapshot_csv(payload), Contains(",16777217,"));
}

TEST_CASE("sums of another calibration or other bins are refused by name, and change nothing") {
  Merged merged;
  merged.merger.add(over_the_wire(Shift().window({}, 10)), 0);
  Calibration stretched = test::sample_calibration();
  stretched.energy.cell *= 2;
  stretched.energy.low *= 2;
  for (double& edge : stretched.data.grid.e_edges) edge *= 2;
  Monitor other(Classifier(parse_calibration(serialize_calibration(stretched), "")), {}, 0);
  CHECK_THROWS_WITH(merged.merger.add(over_the_wire(other.poll(5).at(0)), 0),
                    Contains("cannot be merged with those of calibration"));
  RunState shorter = over_the_wire(Shift().window({}, 10));
  shorter.sums.centrality.pop_back();
  CHECK_THROWS_WITH(merged.merger.add(shorter, 0), Contains("different bins"));
  CHECK(merged.sums().events() == 10);
}

TEST_CASE("efficiencies of 1/1 and 0/99 merge to 1%") {
  const MonitorConfig config{.triggers = {{"probe", 0}, {"reference", 1}},
                             .trigger_pairs = {{"probe", "reference"}}};
  Merged merged(config);
  for (const auto& [count, mask] : {std::pair(1U, 3U), std::pair(99U, 2U)}) {
    Shift shift(config);
    test::Events events = test::record(shift.random, count);
    events.fired = events.accepted = std::vector<std::uint32_t>(count, mask);
    shift.monitor.add(events.columns(), shift.now);
    merged.merger.add(over_the_wire(shift.close()), 0);
  }
  merged.merger.cut(Slice::End::window, 0);
  CHECK(Analyser(merged.setup)
            .add(*merged.merger.take())
            ->window.trigger_pairs.at(0)
            .overall.efficiency.at(0) == 0.01F);
}

TEST_CASE("a daemon's restart counts nothing twice, whether or not it resumes from its archive") {
  Shift first;
  const RunState archived = over_the_wire(first.window({}, 100));
  const RunState published = over_the_wire(first.window({}, 20));
  const RunState second = resumed(archived, 3);
  CHECK(second.incomplete);
  CHECK(second.counters.events_received() == 103);

  Merged witness;
  for (const RunState& state : {published, second, over_the_wire(Shift().window({}, 4000))})
    witness.merger.add(state, 0);
  CHECK(witness.sums().events() == 4123);
  CHECK(witness.sums().counters.events_received() == 4123);

  Merged latecomer;
  latecomer.merger.add(second, 0);
  CHECK(latecomer.sums().events() == 103);
  CHECK(latecomer.sums().counters.events_received() == 103);
}

TEST_CASE("what one daemon discards leaves the merged run, and the other's events stay") {
  Shift reset;
  Shift other;
  Merged merged;
  Analyser analyser(merged.setup);
  const auto counts_after = [&](const Snapshot& snapshot) {
    merged.merger.add(over_the_wire(snapshot), 0);
    merged.merger.cut(Slice::End::window, 0);
    Snapshot s;
    while (const std::optional<Slice> slice = merged.merger.take()) s = *analyser.add(*slice);
    return Counts{s.counters.events_received(), s.run_total.events, s.totals.events_received()};
  };
  counts_after(other.window({}, 1));
  CHECK(counts_after(reset.window({}, 20)) == Counts{21, 21, 21});
  reset.monitor.reset(reset.now);
  CHECK(counts_after(reset.monitor.poll(reset.now).back()) == Counts{1, 1, 21});
  CHECK(counts_after(reset.window({}, 300)) == Counts{301, 301, 321});
}

TEST_CASE("a run ends in the merger only when all daemons have left it") {
  Shift early;
  Shift late;
  Merged merged;
  const auto feed = [&](Shift& shift, std::uint32_t run, std::size_t count) {
    shift.monitor.add(test::record(shift.random, count, {.run = run}).columns(), shift.now);
    shift.monitor.close_window(shift.now);
    for (const Snapshot& snapshot : shift.monitor.poll(shift.now))
      merged.merger.add(over_the_wire(snapshot), 1);
    merged.merger.advance(1);
  };
  feed(early, 1, 1);
  feed(late, 1, 10);
  feed(early, 2, 100);
  feed(late, 1, 1000);
  feed(late, 2, 10'000);
  CHECK(merged.sums(1).events() == 1011);
  CHECK(merged.sums(2).events() == 10'100);
}

}  // namespace centmon
