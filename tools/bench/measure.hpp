#pragma once

#include <functional>
#include <string>
#include <vector>

#include "centmon/core/classifier.hpp"

namespace centmon::bench {

/// What all benchmarks work on: the sample's calibration, and four million distinct events.
struct Workload {
  Classifier classifier;
  std::vector<float> n_hits;
  std::vector<float> e_sp;
  /// How long one measurement lasts, and how many are made of each side.
  double seconds;
  int repeats;
  /// Further columns, each as long as `n_hits`.
  std::vector<std::pair<std::string, std::vector<float>>> extra;
};

struct Rate {
  double per_second = 0;
  /// The processor time of the side that is measured, without the sender's.
  double cpu_ns_each = 0;
};

/// Our work beside a baseline that does the same, or less.
struct Comparison {
  std::string name;
  std::string baseline_name;
  Rate ours;
  Rate baseline;
  double ratio = 0;
};

/// Measures both sides in turn, and takes the median of each and of their ratio.
Comparison compare(const Workload& workload, std::string name, std::string baseline_name,
                   const std::function<Rate()>& ours, const std::function<Rate()>& baseline);

/// Calls `work`, which returns how many items it did, until `seconds` are over.
Rate repeat_for(double seconds, const std::function<std::size_t()>& work);

double process_cpu_seconds();
void sleep_for(double seconds);
double median(std::vector<double> values);

// The benchmarks.
Comparison daemon_throughput(const Workload& workload, std::size_t batch_size, bool with_results);
/// The same with a vertex cut, two curves and gains by run, in batches of 64.
Comparison corrected_throughput(Workload workload);
/// A flooded daemon with the `other` calibration, against one with the workload's.
Comparison kernel_cost(const Workload& workload, const Classifier& other);
/// A flooded daemon with twenty open dashboards, against one that serves none.
Comparison dashboard_cost(const Workload& workload);
inline constexpr std::size_t latency_batch = 64;
/// Its rates are one over the 99th percentile of the delay from event in to result out.
Comparison daemon_latency(const Workload& workload, double batches_per_second);
/// The peak resident memory of a flooded `centmon serve`, whose results may have a `stalled`
/// subscriber.
double daemon_megabytes(const Workload& workload, std::size_t batch_size, bool stalled);
/// Class and b; if `extended`, the percentile and the weight too.
Comparison classify_speed(const Workload& workload, bool extended);
/// With the rotated or the mixture kernel.
Comparison posterior_speed(const Workload& workload, const Classifier& classifier);
/// Whether the kernels use wider vectors than AVX2's.
bool has_avx512();
/// `posterior_speed` without them. No other thread may be using a kernel.
Comparison posterior_speed_avx2(const Workload& workload, const Classifier& classifier);
/// `EventPublisher::publish` with a stalled subscriber, or with none.
Comparison publisher_cost(const Workload& workload, bool stalled);

struct Load {
  std::size_t batch = 1024;
  int pairs = 0;  ///< Of triggers, each of which takes every event.
  std::size_t sources = 1;
  bool with_results = false;
};
/// The processor time to classify and count an event.
double counting_ns(const Workload& workload, const Classifier& classifier, const Load& load);
/// The time to fit a window of 10,000 events, and its run, and to make their snapshot.
double refit_seconds(const Workload& workload);
/// The time that `merge` needs to take one daemon's snapshot.
double merging_seconds(const Workload& workload);

}  // namespace centmon::bench
