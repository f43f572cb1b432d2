#include <cmath>

#include "centmon/core/c_bridge.hpp"
#include "centmon/core/corrector.hpp"
#include "centmon/core/stored_file.hpp"
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/sample.hpp"

namespace centmon {
namespace {

struct Corrected {
  float n_hits;
  float e_sp;
  Status status;
};

Corrected corrected(const Corrections& corrections, float x, std::uint32_t run = 0) {
  const float n_hits = 100;
  const float e_sp = 200;
  const NamedColumn column{"x", &x};
  Corrected out{};
  Corrector(corrections, true)
      .apply({1, &n_hits, &e_sp, run, &column, 1}, 0, 1, {&out.n_hits, &out.e_sp, &out.status});
  return out;
}

Calibration with_a_cut() {
  Calibration calibration = test::sample_calibration();
  calibration.corrections = {.where = "x < 5",
                             .runs = {{.run = 7, .gain_n = {2}, .gain_e = {0.5}}}};
  return calibration;
}

}  // namespace

TEST_CASE("a formula gives what the compiler gives") {
  const double x = 3;
  const auto [formula, expected] = GENERATE_COPY(table<const char*, double>({
      {"1 + 2 * x - 8 / 4 / 2", 1 + 2 * x - 8.0 / 4 / 2},
      {"-x^2 + 2**3**2", -9 + 512},
      {"2^-1 * (x - -1)", 2},
      {"n_hits + .5e1*e_sp", 1100},
      {"x > 2 && x < 3 || !(x != 3)", 1},
      {"x >= 4 || x <= 2 && 1", 0},
      {"abs(-x) + sqrt(16) + pow(x, 2) + min(x, 1) + max(x, 1) + 7 % x", 3 + 4 + 9 + 1 + 3 + 1},
      {"log(exp(x)) + log10(100) + hypot(x, 4)", 10},
      {"run == 22000001", 1},
      {"x > 5 && sqrt(-1) > 0", 0},
  }));
  INFO(formula);
  CHECK(corrected({.define_n_hits = formula}, 3, 22'000'001).n_hits == Approx(expected));
}

TEST_CASE("a constant equals a column that was written with the same digits") {
  CHECK(corrected({.where = "x <= 0.1 && x >= 0.1"}, 0.1F).status == Status::ok);
}

TEST_CASE("a value that is not finite is neither selected nor left out") {
  CHECK(corrected({.where = "x < 5"}, 9).status == Status::not_selected);
  CHECK(corrected({.where = "x < 5"}, NAN).status == Status::not_finite);
  CHECK(corrected({.where = "!(x > 5)"}, -INFINITY).status == Status::not_finite);
  CHECK(corrected({.where = "sqrt(x) < 5"}, -1).status == Status::not_finite);
  CHECK(corrected({.define_e_sp = "1 / x"}, 0).status == Status::not_finite);
}

TEST_CASE("the deepest formula fits its stack") {
  std::string formula = "x";
  for (int depth = 0; depth < 31; ++depth) formula.insert(0, "max(1,").append(")");
  CHECK(corrected({.define_n_hits = formula}, 3).n_hits == 3);
  CHECK_THROWS_WITH(Corrector({.where = "max(1," + formula + ")"}, true), Contains("nested"));
}

TEST_CASE("gains multiply, and a curve keeps its end values") {
  const Corrections c{.curves = {{"x", 0, 10, {1, 2, 4}, {1, 1, 0.5}}},
                      .runs = {{.run = 5, .gain_n = {2}}, {.run = 9, .gain_n = {10}}}};
  CHECK(corrected(c, 7.5, 5).n_hits == Approx(100.0 / 2 / 3));
  CHECK(corrected(c, 7.5, 5).e_sp == Approx(200 / 0.75));
  CHECK(corrected(c, -99, 8).n_hits == 50);
  CHECK(corrected(c, 1e30F, 1).n_hits == 12.5);
  CHECK(corrected(c, 0, UINT32_MAX).n_hits == 10);
}

TEST_CASE("spread whole numbers fill equal bins equally, whatever the gain") {
  std::vector<float> hits(20'000);
  for (std::size_t i = 0; i < hits.size(); ++i) hits[i] = static_cast<float>(1 + i % 20);
  std::vector<std::vector<float>> out(4, hits);
  std::vector<Status> status(hits.size());
  Corrector({.runs = {{.gain_n = {0.7}}}, .step_n = 1}, false)
      .apply({hits.size(), hits.data(), nullptr, 0}, 0, hits.size(),
             {out[0].data(), out[1].data(), status.data(), out[2].data(), out[3].data()});
  Histogram histogram = Histogram::empty({regular_edges(1, 1, 27)});
  for (const float value : out[2]) histogram.fill(value, 0, 1);
  for (const double count : histogram.counts) CHECK(count == Approx(700).margin(20));
}

TEST_CASE("no call of the classifier can forget the corrections") {
  const Classifier classifier(parse_calibration(serialize_calibration(with_a_cut()), "stored"));
  CHECK(classifier.classify({100, 220}).status == Status::missing_column);
  CHECK(classifier.posterior({100, 220}).status == Status::missing_column);

  const std::array n_hits{200.0F, 200.0F};
  const std::array e_sp{110.0F, 110.0F};
  const std::array x{1.0F, 9.0F};
  const NamedColumn column{"x", x.data()};
  std::array<Result, 2> results{};
  std::array<Extended, 2> extended{};
  const std::size_t before = test::allocations();
  classifier.classify({2, n_hits.data(), e_sp.data(), 7, &column, 1}, results.data(),
                      extended.data());
  CHECK(test::allocations() == before);
  CHECK(results[0].b_mean == test::sample_classifier().classify({100, 220}).b_mean);
  CHECK(results[1].status == Status::not_selected);
  CHECK(results[1].centrality_class == -1);
  CHECK(std::isnan(extended[1].percentile));

  const centmon_classifier handle{classifier};
  const std::array<centmon_column, 3> columns{
      {{"x", x.data()}, {"e_sp", e_sp.data()}, {"n_hits", n_hits.data()}}};
  std::array<centmon_result, 2> of_c{};
  std::array<centmon_extended, 2> more{};
  REQUIRE(centmon_classify_columns(&handle, 8, columns.data(), 3, 2, of_c.data(), more.data()) ==
          0);
  CHECK(of_c[0].b_mean == results[0].b_mean);
  CHECK(more[0].percentile == extended[0].percentile);
  CHECK(of_c[1].status == CENTMON_NOT_SELECTED);
  CHECK(centmon_constants_run(&handle, 8) == 7);
  CHECK(centmon_classify(&handle, n_hits.data(), e_sp.data(), 2, of_c.data()) == -1);
  CHECK_THAT(centmon_last_error(), Contains("needs the column x"));
}

TEST_CASE("only a calibration with corrections is closed to readers of the first format") {
  constexpr FileFormat first{"centmon calibration", 1};
  CHECK(unseal(serialize_calibration(test::sample_calibration()), first, "plain").version == 1);
  CHECK_THROWS_WITH(unseal(serialize_calibration(with_a_cut()), first, "cut"),
                    Contains("version 2 is newer"));
}

}  // namespace centmon
