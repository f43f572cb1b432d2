// The monitor's own costs, with no socket in the way.
#include <fmt/core.h>

#include "bench/measure.hpp"
#include "centmon/online/merger.hpp"
#include "centmon/online/monitor.hpp"
#include "centmon/online/wire.hpp"

namespace centmon::bench {
namespace {

constexpr std::size_t window_events = 10'000;

double median_of(const Workload& workload, const std::function<double()>& measure) {
  std::vector<double> values(static_cast<std::size_t>(workload.repeats));
  std::ranges::generate(values, measure);
  return median(std::move(values));
}

/// One window of events after another.
class Windows {
 public:
  explicit Windows(const Workload& workload)
      : workload_(&workload), accumulator_(Setup::make(workload.classifier, {}), 0) {}

  Slice next() {
    first_ = (first_ + window_events) % (workload_->n_hits.size() - window_events);
    accumulator_.add({.size = window_events,
                      .n_hits = &workload_->n_hits[first_],
                      .e_sp = &workload_->e_sp[first_],
                      .run = 1},
                     now_);
    accumulator_.cut(Slice::End::window, ++now_);
    return accumulator_.take().value_or(Slice{});
  }

 private:
  const Workload* workload_;
  Accumulator accumulator_;
  std::size_t first_ = 0;
  Time now_ = 0;
};

}  // namespace

double counting_ns(const Workload& workload, const Classifier& classifier, const Load& load) {
  MonitorConfig config;
  for (int bit = 0; load.pairs > 0 && bit <= load.pairs; ++bit) {
    config.triggers.push_back({std::to_string(bit), bit});
    if (bit > 0) config.trigger_pairs.push_back({"0", std::to_string(bit)});
  }
  const std::vector<std::uint32_t> masks(load.batch, ~0U);
  std::vector<std::string> sources(load.sources);
  std::ranges::generate(sources, [i = 0]() mutable { return fmt::format("node{:03}", i++); });
  std::vector<Result> results(load.batch);
  Accumulator accumulator(Setup::make(classifier, config), 0);
  std::size_t turn = 0;
  return median_of(workload, [&] {
    return repeat_for(workload.seconds / 10,
                      [&] {
                        constexpr std::size_t events = 1 << 16;
                        for (std::size_t done = 0; done < events; done += load.batch) {
                          const std::size_t first = turn * load.batch % workload.n_hits.size();
                          accumulator.add({.size = load.batch,
                                           .n_hits = &workload.n_hits[first],
                                           .e_sp = &workload.e_sp[first],
                                           .trigger_fired = load.pairs > 0 ? masks.data() : nullptr,
                                           .source = sources[turn++ % sources.size()]},
                                          0, load.with_results ? results.data() : nullptr);
                        }
                        return events;
                      })
        .cpu_ns_each;
  });
}

double refit_seconds(const Workload& workload) {
  Windows windows(workload);
  Analyser analyser(windows.next().setup);
  return median_of(workload, [&] {
    return 1 / repeat_for(workload.seconds / 2, [&] {
                 const std::optional<Snapshot> snapshot = analyser.add(windows.next());
                 if (!snapshot || !snapshot->window.refit.epsilon)
                   throw std::runtime_error("a window's refit failed");
                 return 1;
               }).per_second;
  });
}

double merging_seconds(const Workload& workload) {
  Windows windows(workload);
  const std::shared_ptr<const Setup> setup = windows.next().setup;
  Analyser analyser(setup);
  Merger merger(setup, 0);
  return median_of(workload, [&] {
    const std::string payload =
        serialize_snapshot(analyser.add(windows.next()).value_or(Snapshot{}));
    const Time start = steady_unix_time();
    merger.add(parse_run_state(payload), 0);
    return steady_unix_time() - start;
  });
}

}  // namespace centmon::bench
