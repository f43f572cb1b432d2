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

/// The simulated collisions, with their own weights or with those of a bootstrap sample.
class Collisions {
 public:
  Collisions(const Simulation& simulation, std::size_t bootstrap, double unit)
      : events_(&simulation.sample()), bootstrap_(bootstrap), unit_(unit) {}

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
  [[nodiscard]] std::vector<ImpactBinSums> b_bins(Emission emission) const {
    std::vector<ImpactBinSums> sums;
    for (std::size_t i = 0; i < events_->size(); ++i) {
      const SimulatedEvent& event = (*events_)[i];
      const auto b_bin = static_cast<std::size_t>(event.b / Simulation::b_bin_fm);
      if (b_bin >= sums.size()) sums.resize(b_bin + 1);
      const double mean = unit_ * emission.mu * emission.ancestors(event);
      sums[b_bin].add(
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
    if (bootstrap_ == Simulation::bootstrap_samples) return own;
    return (scramble(i) >> bootstrap_ & 1U) != 0 ? 2 * own : 0;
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
    for (double& probability : lattice) probability /= total;
    return lattice;
  }

  const std::vector<SimulatedEvent>* events_;
  std::size_t bootstrap_;
  double unit_;
};

/// The mean N_part and N_coll of the most central 3%.
SimulatedEvent central_collision(const std::vector<ImpactBinSums>& b_bins) {
  ImpactBinSums all;
  for (const ImpactBinSums& b_bin : b_bins) all.add(b_bin);
  ImpactBinSums central;
  for (const ImpactBinSums& b_bin : b_bins) {
    if (central[ImpactBinSums::w] < 0.03 * all[ImpactBinSums::w]) central.add(b_bin);
  }
  return {.n_part = central.mean(ImpactBinSums::n_part),
          .n_coll = central.mean(ImpactBinSums::n_coll)};
}

}  // namespace

Method glauber_method(const Simulation& simulation, const RecordedData& data,
                      const FitOptions& options) {
  const SimulatedEvent central = central_collision(simulation.b_bins());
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
  const auto on_bootstrap = [=, &simulation, degree = options.degree,
                             kernel =
                                 options.kernel.value_or(Kernel{}.type)](std::size_t bootstrap) {
    const Collisions collisions(simulation, bootstrap, unit);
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
              const std::vector<ImpactBinSums> b_bins = collisions.b_bins(e);
              return Model{.curves = fit_moment_curves(b_bins, false, degree),
                           .kernel = {.type = kernel},
                           .impact_parameter = impact_parameter_map(b_bins)};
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
  Method method = on_bootstrap(Simulation::bootstrap_samples);
  method.bootstrap = on_bootstrap;
  method.simulated_events = effective_events(simulation);
  return method;
}

}  // namespace centmon
