#include "bench/measure.hpp"

#include <algorithm>
#include <ctime>
#include <thread>
#include <utility>

#include "centmon/online/time.hpp"

namespace centmon::bench {

double process_cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

void sleep_for(double seconds) {
  std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

Rate repeat_for(double seconds, const std::function<std::size_t()>& work) {
  const Time start = steady_unix_time();
  const double cpu = process_cpu_seconds();
  double done = 0;
  while (done == 0 || steady_unix_time() - start < seconds) done += static_cast<double>(work());
  return {.per_second = done / (steady_unix_time() - start),
          .cpu_ns_each = 1e9 * (process_cpu_seconds() - cpu) / done};
}

Comparison compare(const Workload& workload, std::string name, std::string baseline_name,
                   const std::function<Rate()>& ours, const std::function<Rate()>& baseline) {
  std::vector<std::pair<Rate, Rate>> rounds;
  for (int round = 0; round < workload.repeats; ++round) {
    const Rate theirs = baseline();
    rounds.emplace_back(ours(), theirs);
  }
  const auto median_of = [&](auto value) {
    std::vector<double> values(rounds.size());
    std::ranges::transform(rounds, values.begin(), value);
    return median(std::move(values));
  };
  const auto median_rate = [&](auto side) {
    return Rate{.per_second = median_of([&](const auto& r) { return (r.*side).per_second; }),
                .cpu_ns_each = median_of([&](const auto& r) { return (r.*side).cpu_ns_each; })};
  };
  return {
      .name = std::move(name),
      .baseline_name = std::move(baseline_name),
      .ours = median_rate(&std::pair<Rate, Rate>::first),
      .baseline = median_rate(&std::pair<Rate, Rate>::second),
      .ratio = median_of([](const auto& r) { return r.first.per_second / r.second.per_second; })};
}

}  // namespace centmon::bench
