#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <random>

#include "bench/measure.hpp"
#include "centmon/core/mixture.hpp"
#include "centmon/online/time.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/replay/event_feed.hpp"
#include "cli/sample.hpp"

namespace centmon::cli {
namespace {

using bench::Comparison;
using bench::Workload;
using Json = nlohmann::ordered_json;

struct Arguments {
  bool quick = false;
  bool json = false;
  std::string only;
};

/// The sample's events, each smeared anew by 3% and its hits put back on their steps, with no two
/// alike. A short list that came round again would stay in the daemon's caches.
void add_events(Workload& workload) {
  constexpr std::size_t count = std::size_t{1} << 22U;
  EventFeed feed(sample_file("jam_data.csv.gz"), {}, EventFeed::Order::resample, 1);
  const auto step = static_cast<float>(workload.classifier.calibration().hits.step);
  std::mt19937 random(count);
  std::uniform_real_distribution<float> smear(0.97F, 1.03F);
  // One bit for each hash: a few new events are passed over, and no old one gets through.
  std::vector<bool> seen(std::size_t{1} << 26U);
  while (workload.n_hits.size() < count) {
    const FileEvent event = feed.next().value_or(FileEvent{});
    const std::array values{step * std::round(event.n_hits * smear(random) / step),
                            event.e_sp * smear(random)};
    auto bit = seen[std::bit_cast<std::uint64_t>(values) * 0x9E3779B97F4A7C15U >> 38U];
    if (bit) continue;
    bit = true;
    workload.n_hits.push_back(values[0]);
    workload.e_sp.push_back(values[1]);
  }
}

Workload workload_of(const Arguments& arguments, Json& figures) {
  const Time start = steady_unix_time();
  const std::string bytes = serialize_calibration(calibrate_sample({}));
  const Time fitted = steady_unix_time();
  Workload workload{.classifier = Classifier(parse_calibration(bytes, "the sample's calibration")),
                    .seconds = arguments.quick ? 0.25 : 1,
                    .repeats = arguments.quick ? 3 : 5};
  figures["fit_seconds"] = fitted - start;
  figures["load_seconds"] = steady_unix_time() - fitted;
  add_events(workload);
  return workload;
}

std::vector<Comparison> comparisons_of(const Workload& workload, const Arguments& arguments) {
  // Each start of a flooded daemon takes a second, so a quick run repeats only the main figures.
  Workload brief = workload;
  if (arguments.quick) brief.repeats = 1;
  std::vector<Comparison> all;
  const auto run = [&](const std::string& name, const std::function<Comparison()>& measure) {
    if (!name.starts_with(arguments.only)) return;
    note("measuring " + name);
    all.push_back(measure());
  };
  for (const bool with_results : {false, true}) {
    for (const std::size_t batch : {1U, 64U, 1024U}) {
      run(fmt::format("{}_batch_{}", with_results ? "results" : "daemon", batch), [&] {
        return bench::daemon_throughput(with_results ? brief : workload, batch, with_results);
      });
    }
  }
  run("corrected_batch_64", [&] { return bench::corrected_throughput(brief); });
  auto mixture = [made = std::optional<Classifier>()]() mutable {
    return made ? *made : made.emplace(calibrate_sample({}, 10, Kernel::Type::mixture), 0);
  };
  run("mixture_batch_1024", [&] { return bench::kernel_cost(brief, mixture()); });
  run("latency", [&] {
    const auto known = std::ranges::find(all, fmt::format("results_batch_{}", bench::latency_batch),
                                         &Comparison::name);
    const Comparison capacity =
        known != all.end() ? *known
                           : bench::daemon_throughput(workload, bench::latency_batch, true);
    return bench::daemon_latency(workload, capacity.ours.per_second / bench::latency_batch / 10);
  });
  run("dashboard", [&] { return bench::dashboard_cost(brief); });
  run("publish_unheard", [&] { return bench::publisher_cost(brief, false); });
  run("publish_stalled", [&] { return bench::publisher_cost(brief, true); });
  run("classify", [&] { return bench::classify_speed(workload, false); });
  run("classify_extended", [&] { return bench::classify_speed(workload, true); });
  run("posterior", [&] { return bench::posterior_speed(workload, workload.classifier); });
  run("posterior_mixture", [&] { return bench::posterior_speed(workload, mixture()); });
  if (bench::has_avx512()) {
    run("posterior_avx2",
        [&] { return bench::posterior_speed_avx2(workload, workload.classifier); });
    run("posterior_mixture_avx2", [&] { return bench::posterior_speed_avx2(workload, mixture()); });
  }
  return all;
}

/// How the cost of counting an event grows.
void add_growth(const Workload& workload, Json& figures) {
  note("measuring growth");
  const auto add = [&](const char* what, auto count, const Classifier& classifier,
                       bench::Load load) {
    figures[fmt::format("growth_{}_{}_ns", what, count)] =
        bench::counting_ns(workload, classifier, load);
    load.with_results = true;
    figures[fmt::format("growth_{}_{}_results_ns", what, count)] =
        bench::counting_ns(workload, classifier, load);
  };
  for (const std::size_t batch : {1U, 8U, 64U, 1024U})
    add("batch", batch, workload.classifier, {.batch = batch});
  for (const int classes : {20, 100})
    add("classes", classes, Classifier(calibrate_sample({}, classes)), {});
  for (const int pairs : {1, 4, 16}) add("pairs", pairs, workload.classifier, {.pairs = pairs});
  for (const std::size_t sources : {16U, 256U})
    add("sources", sources, workload.classifier, {.batch = 64, .sources = sources});
}

void add_figures(const Workload& workload, const Arguments& arguments, Json& figures) {
  const auto wanted = [&](std::string_view name) { return name.starts_with(arguments.only); };
  if (wanted("memory")) {
    figures["daemon_megabytes"] = bench::daemon_megabytes(workload, 1024, false);
    for (const std::size_t batch :
         {1U, 64U, 1U << 10U, 1U << 12U, 1U << 16U, 1U << 18U, 1U << 20U}) {
      if (!arguments.quick || batch == 1U << 12U)
        figures[fmt::format("stalled_batch_{}_megabytes", batch)] =
            bench::daemon_megabytes(workload, batch, true);
    }
  }
  if (wanted("refit")) figures["refit_seconds"] = bench::refit_seconds(workload);
  if (wanted("merging")) figures["merging_seconds"] = bench::merging_seconds(workload);
  if (wanted("growth") && !(arguments.quick && arguments.only.empty()))
    add_growth(workload, figures);
}

void print_table(const std::vector<Comparison>& comparisons, const Json& figures) {
  fmt::print("{:<24}{:>7}{:>13}{:>11}{:>13}{:>11}  {}\n", "", "ratio", "ours per s", "CPU ns",
             "base per s", "CPU ns", "baseline");
  for (const Comparison& c : comparisons) {
    if (c.name == "latency") {
      fmt::print("{:<24}{:7.2f}{:10.0f} us{:21.0f} us{:11}  {}, 99th percentile\n", c.name, c.ratio,
                 1e6 / c.ours.per_second, 1e6 / c.baseline.per_second, "", c.baseline_name);
    } else {
      fmt::print("{:<24}{:7.2f}{:13.3g}{:11.1f}{:13.3g}{:11.1f}  {}\n", c.name, c.ratio,
                 c.ours.per_second, c.ours.cpu_ns_each, c.baseline.per_second,
                 c.baseline.cpu_ns_each, c.baseline_name);
    }
  }
  for (const auto& item : figures.items()) {
    fmt::print("{:<32}{:>10}\n", item.key(),
               item.value().is_number() ? fmt::format("{:.3g}", item.value().get<double>())
                                        : item.value().get<std::string>());
  }
}

int run(const Arguments& arguments) {
  Json figures{{"instruction_set", vector_instruction_set()}};
  const Workload workload = workload_of(arguments, figures);
  const std::vector<Comparison> comparisons = comparisons_of(workload, arguments);
  const std::size_t known = figures.size();
  add_figures(workload, arguments, figures);
  if (comparisons.empty() && figures.size() == known)
    throw InputError("--only " + arguments.only + ": no benchmark's name starts with this");
  if (!arguments.json) {
    print_table(comparisons, figures);
    return 0;
  }
  for (const Comparison& c : comparisons) {
    figures["ratios"][c.name] = c.ratio;
    figures["details"][c.name] = {{"per_second", c.ours.per_second},
                                  {"cpu_ns_each", c.ours.cpu_ns_each},
                                  {"baseline", c.baseline_name},
                                  {"baseline_per_second", c.baseline.per_second},
                                  {"baseline_cpu_ns_each", c.baseline.cpu_ns_each}};
  }
  fmt::print("{}\n", figures.dump());
  return 0;
}

}  // namespace

Command bench_command() {
  auto a = std::make_shared<Arguments>();
  return {"bench",
          "Measure speed and memory beside simple baselines",
          {{"--quick", "", &a->quick, "Shorter and fewer measurements"},
           {"--only", "PREFIX", &a->only, "Only the benchmarks whose names start with this"},
           json_option(&a->json)},
          [a] { return run(*a); }};
}

}  // namespace centmon::cli
