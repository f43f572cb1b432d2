#include <hwy/targets.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <utility>

#include "bench/measure.hpp"
#include "bench/scalar_posteriors.hpp"
#include "centmon/core/mixture.hpp"

namespace centmon::bench {
namespace {

constexpr std::size_t batch = 1024;
/// Highway gives better targets lower bits.
constexpr std::int64_t beyond_avx2 = HWY_AVX2 - 1;

/// Keeps the compiler from dropping work whose result nobody reads.
template <typename Value>
void keep(const Value& value) {
  asm volatile("" : : "r"(&value) : "memory");  // NOLINT(*-no-assembler)
}

/// Runs `work(first)` on one batch after another.
Rate in_batches(const Workload& workload, const std::function<void(std::size_t)>& work) {
  std::size_t first = 0;
  return repeat_for(workload.seconds / 2, [&] {
    work(first);
    first = first + 2 * batch <= workload.n_hits.size() ? first + batch : 0;
    return batch;
  });
}

/// BmnRoot's way: one map of 100 by 100 bins per class, each interpolated, and the highest wins.
/// Unlike ROOT's `TH2::Interpolate`, it has no virtual calls and no checks.
class ClassMaps {
 public:
  explicit ClassMaps(const Classifier& classifier) : maps_(classifier.class_count()) {
    const Grid& range = classifier.calibration().data.grid;
    for (std::size_t k = 0; k < maps_.size(); ++k) {
      Map& map = maps_[k] = {bins / range.n_edges.back(), bins / range.e_edges.back(),
                             std::vector<float>(bins * bins)};
      for (std::size_t i = 0; i < bins; ++i) {
        for (std::size_t j = 0; j < bins; ++j) {
          const Result r = classifier.classify({(static_cast<double>(i) + 0.5) / map.per_hit,
                                                (static_cast<double>(j) + 0.5) / map.per_energy});
          map.values[i * bins + j] = std::cmp_equal(r.centrality_class, k) ? 1 : 0;
        }
      }
    }
  }

  [[nodiscard]] std::size_t classify(double n_hits, double e_sp) const {
    std::size_t best = 0;
    double highest = -1;
    for (std::size_t k = 0; k < maps_.size(); ++k) {
      const double value = maps_[k].interpolate(n_hits, e_sp);
      best = value > highest ? k : best;
      highest = std::max(value, highest);
    }
    return best;
  }

 private:
  static constexpr std::size_t bins = 100;

  struct Map {
    double per_hit = 0;
    double per_energy = 0;
    std::vector<float> values;

    [[nodiscard]] double interpolate(double n_hits, double e_sp) const {
      const double x = std::clamp(n_hits * per_hit - 0.5, 0.0, bins - 1.001);
      const double y = std::clamp(e_sp * per_energy - 0.5, 0.0, bins - 1.001);
      const auto i = static_cast<int>(x);
      const auto j = static_cast<int>(y);
      const float* corner =
          &values[static_cast<std::size_t>(i) * bins + static_cast<std::size_t>(j)];
      const double low = corner[0] + (x - i) * (corner[bins] - corner[0]);
      const double high = corner[1] + (x - i) * (corner[bins + 1] - corner[1]);
      return low + (y - j) * (high - low);
    }
  };
  std::vector<Map> maps_;
};

/// Throws unless the baseline's posteriors are ours, to a total variation distance of 2% on
/// average.
void require_agreement(const Workload& w, const Classifier& classifier,
                       const PosteriorFunction& scalar) {
  NodeFloats ours{};
  NodeFloats theirs{};
  double distance = 0;
  for (std::size_t i = 0; i < batch; ++i) {
    if (classifier.posterior({w.n_hits[i], w.e_sp[i]}, ours.data()) != Status::ok) continue;
    scalar(w.n_hits[i], w.e_sp[i], theirs.data());
    for (std::size_t k = 0; k < node_count; ++k)
      distance += std::abs(ours[k] - theirs[k]) / (2.0 * batch);
  }
  if (!(distance < 0.02))
    throw std::runtime_error("the baseline's posterior is another, by " + std::to_string(distance));
}

}  // namespace

Comparison classify_speed(const Workload& w, bool extended) {
  const ClassMaps maps(w.classifier);
  std::vector<Result> results(batch);
  std::vector<Extended> more(batch);
  std::vector<std::size_t> classes(batch);
  return compare(
      w, extended ? "classify_extended" : "classify", "a 2D interpolation per class",
      [&] {
        return in_batches(w, [&](std::size_t first) {
          w.classifier.classify({batch, &w.n_hits[first], &w.e_sp[first]}, results.data(),
                                extended ? more.data() : nullptr);
        });
      },
      [&] {
        return in_batches(w, [&](std::size_t first) {
          for (std::size_t i = 0; i < batch; ++i)
            classes[i] = maps.classify(w.n_hits[first + i], w.e_sp[first + i]);
          keep(classes);
        });
      });
}

Comparison posterior_speed(const Workload& w, const Classifier& classifier) {
  const PosteriorFunction scalar = scalar_posterior(classifier.calibration());
  require_agreement(w, classifier, scalar);
  std::vector<float> probability(node_count);
  const auto each_event = [&](auto work) {
    return in_batches(w, [&](std::size_t first) {
      for (std::size_t i = first; i < first + batch; ++i) {
        work(w.n_hits[i], w.e_sp[i]);
        keep(probability);
      }
    });
  };
  return compare(
      w, classifier.calibration().model.components.empty() ? "posterior" : "posterior_mixture",
      "scalar code",
      [&] {
        return each_event(
            [&](float n, float e) { classifier.posterior({n, e}, probability.data()); });
      },
      [&] { return each_event([&](float n, float e) { scalar(n, e, probability.data()); }); });
}

bool has_avx512() { return (hwy::SupportedTargets() & beyond_avx2) != 0; }

Comparison posterior_speed_avx2(const Workload& w, const Classifier& classifier) {
  hwy::DisableTargets(beyond_avx2);
  const std::shared_ptr<void> restore(nullptr, [](void*) { hwy::DisableTargets(0); });
  Comparison comparison = posterior_speed(w, classifier);
  if (vector_instruction_set() != std::string_view("AVX2"))
    throw std::runtime_error("the kernels did not change to AVX2");
  comparison.name += "_avx2";
  return comparison;
}

}  // namespace centmon::bench
