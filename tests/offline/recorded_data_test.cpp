#include "centmon/offline/recorded_data.hpp"
#include "support/catch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "support/sample.hpp"

namespace centmon {
namespace {

std::vector<double> sample_hits(double (*change)(double)) {
  std::vector<double> values;
  for (const test::TrueEvent& event : test::true_events()) values.push_back(change(event.n_hits));
  return values;
}

}  // namespace

TEST_CASE("the step of the values is found, also after scaling and printing") {
  CHECK(ValueLattice::of(sample_hits([](double n) { return n; })).step == 0.25);
  CHECK(ValueLattice::of(sample_hits([](double n) { return 4000 * n; })).step == 1000);
  CHECK(ValueLattice::of(sample_hits([](double n) { return std::round(85 * n) / 100; })).step ==
        Approx(0.2125).epsilon(1e-4));
  const ValueLattice centres =
      ValueLattice::of(sample_hits([](double n) { return std::floor(n) + 0.5; }));
  CHECK(centres.step == 1);
  CHECK(centres.origin == 0.5);
}

TEST_CASE("continuous values have no step") {
  std::mt19937_64 random(1);
  std::vector<double> values(20'000);
  for (double& value : values) value = std::exponential_distribution(0.01)(random);
  CHECK(ValueLattice::of(values).step == 0);
}

TEST_CASE("a hot channel does not stretch the bins") {
  std::vector<RecordedEvent> events;
  for (const test::TrueEvent& event : test::true_events())
    events.push_back({event.n_hits, event.e_sp});
  const RecordedData clean = RecordedData::from_events(events, true);
  events.insert(events.end(), 20, {1e6, 1e9});
  const RecordedData hot = RecordedData::from_events(events, true);
  CHECK(hot.monitor_grid.n_edges.back() == Approx(clean.monitor_grid.n_edges.back()).epsilon(0.02));
  CHECK(hot.histogram.outside == clean.histogram.outside + 20);
}

TEST_CASE("unit bins on whole edges hold whole numbers") {
  const RecordedData data =
      RecordedData::from_histogram({.grid = {regular_edges(3, 1, 4)}, .counts = {10, 20, 30, 40}});
  CHECK(data.hits.step == 1);
  CHECK(data.histogram.rebinned({{3.5, 4.5}}).counts[0] == 20);
}

TEST_CASE("a long table that is sorted loses none of its central events") {
  std::string text = "n_hits\n";
  constexpr int rows = 800'000;
  for (int i = 0; i < rows; ++i) text += fmt::format("{}\n", i / 4000);
  const test::Folder folder;
  const RecordedData data =
      read_data(folder.write("sorted.csv", text), {.energy = DataOptions::Energy::ignored}, {});
  CHECK(data.histogram.total() == rows);
  CHECK(data.histogram.outside == 0);
}

}  // namespace centmon
