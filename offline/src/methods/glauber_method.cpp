#include <algorithm>
#include <cmath>
#include <numeric>

#include "fit/method.hpp"
#include "simulate/random.hpp"

namespace centmon {
namespace {

/// Ancestors are shared between the points of a lattice with this step in their square root. That
/// adds under 1% of a Poisson variance, and makes the likelihood continuous in f.
constexpr double lattice_step = 0.1;
/// The least μ / k: below it a negative binomial cannot be told from a Poisson distribution.
constexpr double least_excess = 1e-3;

/// What one ancestor emits, in counts.
struct Emission {
  double f;
  double mu;
  double excess;  ///< μ / k: the variance is (1 + excess) times the mean.

  [[nodiscard]] double ancestors(const SimulatedEvent& event) const {
    return std::max(0.0, f * event.n_part + (1 - f) * event.n_coll);
  }
};

/// Adds `weight` times the negative binomial distribution to `sums`. It is built outwards from the
/// mean, where nothing underflows. A negative excess continues it to the binomial, so that a fit
/// can step over the Poisson limit.
void add_counts(double mean, double excess, double weight, std::vector<double>& sums) {
  const auto ratio = [&](std::size_t j) {
    const auto count = static_cast<double>(j);
    return (mean + excess * count) / ((1 + excess) * (count + 1));
  };
  auto first = static_cast<std::size_t>(mean);
  std::vector<double> terms{1};
  for (; first > 0 && terms.back() > 1e-12; --first)
    terms.push_back(terms.back() / ratio(first - 1));
  std::ranges::reverse(terms);
  while (terms.back() > 1e-12 && first + terms.size() < 4 * sums.size()) {
    terms.push_back(std::max(0.0, terms.back() * ratio(first + terms.size() - 1)));
  }
  const double scale = weight / std::reduce(terms.begin(), terms.end());
  for (std::size_t j = first; j < std::min(first + terms.size(), sums.size()); ++j) {
    sums[j] += scale * terms[j - first];
  }
}

/// The simulated collisions, with their own weights or with those of a replica.
class Collisions {
 public:
  Collisions(const Simulation& simulation, std::size_t replica, double unit)
      : events_(&simulation.sample()), replica_(replica), unit_(unit) {}

  [[nodiscard]] std::vector<double> probabilities(Emission emission, const Grid& bins) const {
    const double top = bins.n_edges.back() / unit_;
    std::vector<double> lattice;
    if (std::abs(emission.f) < 4 && emission.excess > -0.9 && emission.mu < top) {
      lattice = ancestor_lattice(emission);
    }
    if (lattice.empty()) return std::vector<double>(bins.size(), NAN);
    std::vector<double> counts(static_cast<std::size_t>(top) + 3);
    for (std::size_t i = 0; i < lattice.size(); ++i) {
      const double mean = emission.mu * std::pow(lattice_step * static_cast<double>(i), 2);
      if (lattice[i] > 0 && mean < 3 * top + 30)
        add_counts(mean, emission.excess, lattice[i], counts);
    }
    Grid by_count{.n_edges = regular_edges(-unit_ / 2, unit_, counts.size())};
    Grid onto = bins;
    if (onto.column(0).open_below()) onto.n_edges.front() = -unit_;
    return Histogram{std::move(by_count), std::move(counts)}.rebinned(std::move(onto)).counts;
  }

  /// The variance at fixed b is the emission's plus the ancestors', as the paper's appendix
  /// derives.
  [[nodiscard]] std::vector<SliceSums> slices(Emission emission) const {
    std::vector<SliceSums> sums;
    for (std::size_t i = 0; i < events_->size(); ++i) {
      const SimulatedEvent& event = (*events_)[i];
      const auto slice = static_cast<std::size_t>(event.b / Simulation::slice_fm);
      if (slice >= sums.size()) sums.resize(slice + 1);
      const double mean = unit_ * emission.mu * emission.ancestors(event);
      sums[slice].add(
          {{1, event.weight, event.b, mean, mean * (mean + unit_ * (1 + emission.excess))}},
          weight(i));
    }
    return sums;
  }

  [[nodiscard]] std::vector<SimulatedEvent> drawn(Emission emission) const {
    Random random(1);
    std::vector<SimulatedEvent> events = *events_;
    for (SimulatedEvent& event : events) {
      const double mean = emission.mu * emission.ancestors(event);
      event.n_hits = unit_ * negative_binomial(mean, mean / emission.excess, random);
    }
    return events;
  }

 private:
  [[nodiscard]] double weight(std::size_t i) const {
    const double own = (*events_)[i].weight;
    if (replica_ == Simulation::replica_count) return own;
    return (scramble(i) >> replica_ & 1U) != 0 ? 2 * own : 0;
  }

  [[nodiscard]] std::vector<double> ancestor_lattice(Emission emission) const {
    std::vector<double> lattice;
    for (std::size_t i = 0; i < events_->size(); ++i) {
      const double square = emission.ancestors((*events_)[i]) / (lattice_step * lattice_step);
      const auto below = static_cast<std::size_t>(std::sqrt(square));
      if (below + 2 > lattice.size()) lattice.resize(below + 2);
      const double way =
          (square - static_cast<double>(below * below)) / static_cast<double>(2 * below + 1);
      lattice[below] += weight(i) * (1 - way);
      lattice[below + 1] += weight(i) * way;
    }
    const double total = std::reduce(lattice.begin(), lattice.end());
    for (double& share : lattice) share /= total;
    return lattice;
  }

  const std::vector<SimulatedEvent>* events_;
  std::size_t replica_;
  double unit_;
};

/// The mean N_part and N_coll of the most central 3%.
SimulatedEvent central_collision(const std::vector<SliceSums>& slices) {
  SliceSums all;
  for (const SliceSums& slice : slices) all.add(slice);
  SliceSums central;
  for (const SliceSums& slice : slices) {
    if (central[SliceSums::w] < 0.03 * all[SliceSums::w]) central.add(slice);
  }
  return {.n_part = central.mean(SliceSums::n_part), .n_coll = central.mean(SliceSums::n_coll)};
}

}  // namespace

Method glauber_method(const Simulation& simulation, const RecordedData& data,
                      const FitOptions& options) {
  const SimulatedEvent central = central_collision(simulation.slices());
  if (!(central.n_part > 0) || central.n_part + central.n_coll > 1e5) {
    throw InputError("`method = glauber` needs the numbers of participants, n_part, in " +
                     simulation.source.name + "; `centmon simulate` writes them");
  }
  const double knee =
      histogram_quantile(data.histogram.grid.n_edges, data.histogram.column_sums(), 0.98);
  // One count, in the data's units.
  const double unit = knee < 1e4 * data.hits.step ? data.hits.step : data.hits.cell;
  const double excess_scale = std::max(1.0, 0.004 * knee / unit);

  // The second unknown sets the central events' hits, so that it does not move with f.
  const auto emission = [=](const Method::Unknowns& x) {
    Emission e{.f = x[0], .excess = excess_scale * x[2]};
    e.mu = knee / unit / e.ancestors(central) * std::exp(x[1]);
    return e;
  };
  const Interval f_range{central.n_coll > 0 ? 0.0 : 1.0, 1};
  const auto on_replica = [=, &simulation, degree = options.degree,
                           kernel = options.kernel.value_or(Kernel{}.type)](std::size_t replica) {
    const Collisions collisions(simulation, replica, unit);
    return Method{
        .names = {"f", "mu", "k"},
        .parameters =
            [=](const Method::Unknowns& x) {
              const Emission e = emission(x);
              return std::vector{e.f, unit * e.mu, e.mu / std::max(e.excess, least_excess)};
            },
        .model =
            [=](const Method::Unknowns& x) {
              Emission e = emission(x);
              e.excess = std::max(e.excess, 0.0);
              const std::vector<SliceSums> slices = collisions.slices(e);
              return Model{.curves = fit_moment_curves(slices, false, degree),
                           .kernel = {.type = kernel},
                           .impact_parameter = impact_parameter_map(slices)};
            },
        .probabilities =
            [=](const Method::Unknowns& x, const Grid& bins) {
              return collisions.probabilities(emission(x), bins);
            },
        .start = {std::max(0.9, f_range.low), 0, 0.5},
        .bounds = {f_range, {-HUGE_VAL, HUGE_VAL}, {least_excess / excess_scale, HUGE_VAL}},
        .events = [=](const Method::Unknowns& x) { return collisions.drawn(emission(x)); },
        .approximate_model = true};
  };
  Method method = on_replica(Simulation::replica_count);
  method.replica = on_replica;
  method.simulated_events = effective_events(simulation);
  return method;
}

}  // namespace centmon
