#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "bench/measure.hpp"
#include "centmon/core/nodes.hpp"

namespace centmon::bench {
namespace {

constexpr std::size_t batch = 1024;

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

/// The guarded, rotated kernel in scalar code, with all that can be computed beforehand done. It
/// takes densities at the event, which is less work than our probabilities of cells.
class ScalarPosterior {
 public:
  explicit ScalarPosterior(const Calibration& calibration)
      : half_cell_n_(calibration.hits.cell / 2), half_cell_e_(calibration.energy.cell / 2) {
    const Model& model = calibration.model;
    const double scale = energy_scale(model);
    for (std::size_t i = 0; i < node_count; ++i) {
      const Moments m = model.moments(Nodes::get().c_b[i]);
      const Rotation r = Rotation::of(m, scale);
      const double prior = Nodes::get().prior[i];
      nodes_.push_back({std::cos(r.phi), std::sin(r.phi), scale, Gamma(r.mean_1, r.variance_1),
                        Gamma(r.mean_2, r.variance_2), Gamma(m.mean_n, m.variance_n),
                        Gamma(m.mean_e, m.variance_e), prior * scale * (1 - model.kernel.guard),
                        prior * model.kernel.guard});
    }
  }

  void operator()(double n_hits, double e_sp, float* probability) const {
    const double n = std::max(n_hits, half_cell_n_);
    const double e = std::max(e_sp, half_cell_e_);
    const double log_n = std::log(n);
    const double log_e = std::log(e);
    NodeValues joint{};
    for (std::size_t i = 0; i < node_count; ++i) {
      const Node& node = nodes_[i];
      joint[i] = node.guard *
                 std::exp(node.hits.log_density(n, log_n) + node.energy.log_density(e, log_e));
      const double x_1 = node.first.sign * (node.cos * n - node.sin * node.scale * e);
      const double x_2 = node.second.sign * (node.sin * n + node.cos * node.scale * e);
      if (x_1 <= 0 || x_2 <= 0) continue;
      joint[i] += node.weight * std::exp(node.first.log_density(x_1, std::log(x_1)) +
                                         node.second.log_density(x_2, std::log(x_2)));
    }
    const double norm = 1 / std::reduce(joint.begin(), joint.end());
    std::ranges::transform(joint, probability,
                           [&](double p) { return static_cast<float>(p * norm); });
  }

 private:
  struct Gamma {
    double sign;
    double power;
    double rate;
    double log_norm;

    Gamma(double mean, double variance)
        : sign(std::copysign(1, mean)),
          power(mean * mean / variance - 1),
          rate(std::abs(mean) / variance),
          // NOLINTNEXTLINE(concurrency-mt-unsafe): one thread.
          log_norm((power + 1) * std::log(rate) - std::lgamma(power + 1)) {}
    [[nodiscard]] double log_density(double x, double log_x) const {
      return power * log_x - rate * x + log_norm;
    }
  };
  struct Node {
    double cos, sin, scale;
    Gamma first, second, hits, energy;
    double weight, guard;
  };

  double half_cell_n_;
  double half_cell_e_;
  std::vector<Node> nodes_;
};

}  // namespace

Comparison classify_speed(const Workload& w) {
  const ClassMaps maps(w.classifier);
  std::vector<Result> results(batch);
  std::vector<std::size_t> classes(batch);
  return compare(
      w, "classify", "a 2D interpolation per class",
      [&] {
        return in_batches(w, [&](std::size_t first) {
          w.classifier.classify(&w.n_hits[first], &w.e_sp[first], batch, results.data());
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

Comparison posterior_speed(const Workload& w) {
  const ScalarPosterior scalar(w.classifier.calibration());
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
      w, "posterior", "scalar code",
      [&] {
        return each_event(
            [&](float n, float e) { w.classifier.posterior({n, e}, probability.data()); });
      },
      [&] { return each_event([&](float n, float e) { scalar(n, e, probability.data()); }); });
}

}  // namespace centmon::bench
