#include <hwy/targets.h>

#include <cmath>
#include <cstdlib>
#include <numeric>
#include <span>
#include <thread>

#include "centmon/core/mixture.hpp"
#include "centmon/core/reference.hpp"
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/sample.hpp"

namespace centmon {
namespace {

using test::sample_classifier;
using test::true_events;

bool identical(const Result& a, const Result& b) {
  const auto same = [](float x, float y) { return x == y || (std::isnan(x) && std::isnan(y)); };
  return a.centrality_class == b.centrality_class && a.status == b.status &&
         same(a.centrality, b.centrality) && same(a.b_mean, b.b_mean) &&
         same(a.b_sigma, b.b_sigma) && same(a.b_low, b.b_low) && same(a.b_high, b.b_high);
}

/// The sample's events, with an unusable one now and then.
struct Columns {
  std::vector<float> n_hits;
  std::vector<float> e_sp;

  Columns() {
    for (const test::TrueEvent& event : true_events()) {
      n_hits.push_back(n_hits.size() % 97 == 5 ? NAN : event.n_hits);
      e_sp.push_back(e_sp.size() % 101 == 7 ? -1 : event.e_sp);
    }
  }

  [[nodiscard]] std::vector<Result> classify() const {
    std::vector<Result> results(n_hits.size());
    sample_classifier().classify(n_hits.data(), e_sp.data(), results.size(), results.data());
    return results;
  }
};

}  // namespace

TEST_CASE("the table agrees with the reference within 0.01 fm for 99.9% of the sample") {
  const Calibration& calibration = test::sample_calibration();
  // The reference takes a millisecond for each event, so all are compared only on request.
  const std::size_t count =
      std::getenv("CENTMON_ENDURANCE") != nullptr ? true_events().size() : 10'000;
  double agreeing = 0;
  for (const test::TrueEvent& event : std::span(true_events()).first(count)) {
    const Result fast = sample_classifier().classify({event.n_hits, event.e_sp});
    const PosteriorSummary slow = reference_posterior(calibration, event.n_hits, event.e_sp);
    agreeing +=
        std::abs(fast.b_mean - slow.b_mean) < 0.01 && std::abs(fast.b_sigma - slow.b_sigma) < 0.01
            ? 1
            : 0;
  }
  CHECK(agreeing / static_cast<double>(count) >= 0.999);
}

TEST_CASE("each instruction set of this machine agrees with the reference") {
  const Calibration& c = test::sample_calibration();
  const Columns columns;
  const std::vector<Result> usual = columns.classify();
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    CHECK(std::string(vector_instruction_set()) == hwy::TargetName(target));
    CHECK(std::ranges::equal(columns.classify(), usual, identical));
    double worst = 0;
    for (std::size_t i = 0; i < 300; ++i) {
      const test::TrueEvent& event = true_events()[i];
      const Posterior fast = sample_classifier().posterior({event.n_hits, event.e_sp});
      const NodeValues slow =
          reference_joint(c.model, c.hits.cell_of(event.n_hits), c.energy.cell_of(event.e_sp));
      const double total = std::reduce(slow.begin(), slow.end());
      for (std::size_t k = 0; k < node_count; ++k)
        worst = std::max(worst, std::abs(fast.probability[k] - slow[k] / total));
    }
    CHECK(worst < 1e-4);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST_CASE("an event gets the same result alone and anywhere in a batch") {
  const Columns columns;
  const std::vector<Result> batch = columns.classify();
  std::size_t different = 0;
  for (std::size_t i = 0; i < batch.size(); ++i) {
    different +=
        identical(batch[i], sample_classifier().classify({columns.n_hits[i], columns.e_sp[i]})) ? 0
                                                                                                : 1;
  }
  CHECK(different == 0);
}

TEST_CASE("a rejected event says why, and keeps nothing of the good one before it") {
  const std::vector<float> n_hits{100, NAN, 100, -1, 100, 5000, 250, 1e38F};
  const std::vector<float> e_sp{220, 220, INFINITY, 220, -0.001F, 220, 480, 1e38F};
  const std::vector<Status> expected{
      Status::ok,       Status::not_finite,    Status::not_finite,    Status::negative,
      Status::negative, Status::outside_model, Status::outside_model, Status::outside_model};
  std::vector<Result> results(n_hits.size(), sample_classifier().classify({100, 220}));
  sample_classifier().classify(n_hits.data(), e_sp.data(), n_hits.size(), results.data());
  for (std::size_t i = 0; i < results.size(); ++i) {
    CHECK(results[i].status == expected[i]);
    CHECK((results[i].centrality_class == -1) == (i > 0));
    CHECK(std::isnan(results[i].b_mean) == (i > 0));
  }
  const Posterior none = sample_classifier().posterior({5000, 220});
  CHECK(none.status == Status::outside_model);
  CHECK(std::reduce(none.probability.begin(), none.probability.end()) == 0);
}

TEST_CASE("an event with no hits and no energy is peripheral") {
  const Result result = sample_classifier().classify({.n_hits = 0, .e_sp = 0});
  CHECK(result.centrality_class == 9);
  CHECK(result.b_mean > 12);
}

TEST_CASE("the whole posterior has the summary's mean") {
  const Event event{.n_hits = 142.5, .e_sp = 160};
  const Posterior posterior = sample_classifier().posterior(event);
  double mean = 0;
  for (std::size_t i = 0; i < posterior.probability.size(); ++i) {
    mean += posterior.probability[i] * (posterior.b_edges[i] + posterior.b_edges[i + 1]) / 2;
  }
  CHECK(std::reduce(posterior.probability.begin(), posterior.probability.end()) == Approx(1));
  CHECK(mean == Approx(sample_classifier().classify(event).b_mean).margin(0.01));
}

TEST_CASE("gains undo a drift") {
  CHECK(identical(sample_classifier().classify({50, 880}, {.n = 0.5, .e = 4}),
                  sample_classifier().classify({100, 220})));
}

TEST_CASE("threads can share a classifier") {
  const Columns columns;
  const std::vector<Result> alone = columns.classify();
  std::vector<std::vector<Result>> shared(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(shared.size());
    for (std::vector<Result>& results : shared)
      threads.emplace_back([&] { results = columns.classify(); });
  }
  for (const std::vector<Result>& results : shared)
    CHECK(std::ranges::equal(results, alone, identical));
}

TEST_CASE("classifying allocates nothing") {
  const Columns columns;
  std::vector<Result> results = columns.classify();
  std::vector<float> posterior(node_count);
  const std::size_t before = test::allocations();
  sample_classifier().classify(columns.n_hits.data(), columns.e_sp.data(), results.size(),
                               results.data());
  sample_classifier().posterior({100, 220}, posterior.data());
  const std::size_t after = test::allocations();
  CHECK(before > 0);
  CHECK(after == before);
}

}  // namespace centmon
