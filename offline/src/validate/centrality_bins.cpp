#include <algorithm>
#include <cmath>
#include <span>

#include "classes/class_scheme.hpp"
#include "sample/bins.hpp"
#include "validate/parts.hpp"

namespace centmon {
namespace {

constexpr std::size_t c_bin_count = 20;
constexpr double bins_with_energy = 12;
constexpr double bins_alone = 30;

using Events = std::span<const RankedEvent>;
using CentralityBin = Validation::CentralityBin;

/// Two quantities about their own means.
struct Spread {
  Mean xx;
  Mean yy;
  Mean xy;

  Spread(const std::vector<Event>& points, Events events) {
    Mean x;
    Mean y;
    for (std::size_t i = 0; i < points.size(); ++i) {
      x.add(points[i].n_hits, events[i].weight);
      y.add(points[i].e_sp, events[i].weight);
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double dx = points[i].n_hits - x.value();
      const double dy = points[i].e_sp - y.value();
      xx.add(dx * dx, events[i].weight);
      yy.add(dy * dy, events[i].weight);
      xy.add(dx * dy, events[i].weight);
    }
  }

  /// The error is that of the covariance, so it does not assume a normal distribution.
  [[nodiscard]] Estimate correlation() const {
    const double scale = std::sqrt(xx.value() * yy.value());
    return {xy.value() / scale, xy.error() / scale};
  }
};

/// Each event is taken about the model's mean at its own c_b, so that the bin of c_b's width adds
/// nothing.
void measure(CentralityBin& c_bin, const Model& model, Events events) {
  const double scale = energy_scale(model);
  Mean n;
  Mean e;
  Mean b_error;
  std::vector<Event> residuals;
  std::vector<Event> rotated;
  for (const RankedEvent& event : events) {
    n.add(event.n_hits, event.weight);
    e.add(event.e_sp, event.weight);
    if (event.result.status == Status::ok) b_error.add(event.result.b_mean - event.b, event.weight);
    const Moments m = model.moments(event.c_b);
    const Event& r = residuals.emplace_back(Event{event.n_hits - m.mean_n, event.e_sp - m.mean_e});
    const double phi = Rotation::of(m, scale).phi;
    rotated.push_back({std::cos(phi) * r.n_hits - std::sin(phi) * scale * r.e_sp,
                       std::sin(phi) * r.n_hits + std::cos(phi) * scale * r.e_sp});
  }
  const Spread before(residuals, events);
  const Spread after(rotated, events);
  c_bin.measured = {n.value(), before.xx.value(), e.value(), before.yy.value(), before.xy.value()};
  c_bin.errors = {n.error(), before.xx.error(), e.error(), before.yy.error(), before.xy.error()};
  c_bin.model = model.average_moments(c_bin.from_percent / 100, c_bin.to_percent / 100);
  c_bin.phi = Rotation::of(c_bin.measured, scale).phi;
  c_bin.correlation = before.correlation();
  c_bin.rotated_correlation = after.correlation();
  c_bin.rotated_covariance = after.xy.value();
  c_bin.b_bias = b_error.value();
  c_bin.b_rms = b_error.rms();
}

/// About `bins` equal bins over nearly all of the events, on edges of `fine`.
std::vector<double> edges_over(Events events, double KnownEvent::* member,
                               const std::vector<double>& fine, double bins) {
  if (fine.empty()) return {};
  std::vector<double> values;
  for (const RankedEvent& event : events) values.push_back(event.*member);
  std::ranges::sort(values);
  const std::size_t tail = values.size() / 500;
  const double from = fine[nearest_bin(fine, values[tail])];
  const double to = fine[nearest_bin(fine, values[values.size() - 1 - tail]) + 1];
  return coarser_edges(fine, from, to, (to - from) / (bins + 1));
}

/// For each bin of c_b, the joint probabilities of its cells.
std::vector<Histogram> expectations(const Model& model, const Grid& fine,
                                    const std::vector<CentralityBin>& c_bins, int threads) {
  struct Overlap {
    std::size_t node;
    double share;
  };
  const Nodes& nodes = Nodes::get();
  std::vector<std::vector<Overlap>> overlaps(c_bins.size());
  std::vector<Histogram> empty;
  for (std::size_t s = 0; s < c_bins.size(); ++s) {
    empty.push_back(Histogram::empty(c_bins[s].events.grid));
    for (std::size_t i = 0; i < node_count; ++i) {
      const double common = std::min(nodes.edges[i + 1], c_bins[s].to_percent / 100) -
                            std::max(nodes.edges[i], c_bins[s].from_percent / 100);
      if (common > 0) overlaps[s].push_back({i, common / nodes.prior[i]});
    }
  }
  std::vector parts(stripe_count, empty);
  scan_stripes(model, fine, threads,
               [&](std::size_t stripe, std::size_t bin, const NodeValues& joint) {
                 for (std::size_t s = 0; s < c_bins.size(); ++s) {
                   double share = 0;
                   for (const Overlap& overlap : overlaps[s])
                     share += overlap.share * joint[overlap.node];
                   if (share < 1e-13) continue;
                   parts[stripe][s].fill(fine.column(bin / fine.rows()).centre(),
                                         fine.row(bin % fine.rows()).centre(), share);
                 }
               });
  for (const std::vector<Histogram>& part : parts) {
    for (std::size_t s = 0; s < c_bins.size(); ++s) {
      std::ranges::transform(empty[s].counts, part[s].counts, empty[s].counts.begin(), std::plus{});
      empty[s].outside += part[s].outside;
    }
  }
  return empty;
}

Validation::KernelFit judge_kernel(Kernel::Type kernel, const Histogram& events,
                                   const Histogram& shares, double variance_per_count) {
  std::vector<double> observed = events.counts;
  observed.push_back(events.outside);
  std::vector<double> expected = shares.counts;
  expected.push_back(shares.outside);
  const double scale = events.total() / shares.total();
  for (double& count : expected) count *= scale;
  const Agreement agreement = Agreement::of(observed, expected, variance_per_count);
  expected.pop_back();
  return {kernel, agreement.chi2, agreement.bins - 1, std::move(expected)};
}

}  // namespace

std::vector<CentralityBin> compare_centrality_bins(const Calibration& calibration,
                                                   const std::vector<RankedEvent>& events,
                                                   int threads) {
  Model model = calibration.model;
  const Grid fine =
      integration_grid(model, calibration.hits, calibration.energy, calibration.data.grid);
  const double bins = model.has_energy() ? bins_with_energy : bins_alone;
  std::vector<CentralityBin> c_bins;
  std::vector<double> variances_per_count;
  for (std::size_t s = 0; s < c_bin_count; ++s) {
    CentralityBin c_bin{.from_percent = 100.0 * static_cast<double>(s) / c_bin_count,
                        .to_percent = 100.0 * static_cast<double>(s + 1) / c_bin_count};
    const Events own(
        std::ranges::lower_bound(events, c_bin.from_percent / 100, {}, &RankedEvent::c_b),
        std::ranges::lower_bound(events, c_bin.to_percent / 100, {}, &RankedEvent::c_b));
    if (own.empty()) continue;
    measure(c_bin, model, own);
    c_bin.events = Histogram::empty({edges_over(own, &KnownEvent::n_hits, fine.n_edges, bins),
                                     edges_over(own, &KnownEvent::e_sp, fine.e_edges, bins)});
    Mean weights;
    for (const RankedEvent& event : own) {
      c_bin.events.fill(event.n_hits, event.e_sp, event.weight);
      weights.add(0, event.weight);
    }
    variances_per_count.push_back(weights.variance_per_count());
    c_bins.push_back(std::move(c_bin));
  }
  using Type = Kernel::Type;
  for (const Type kernel : {Type::rotated_gamma, Type::gamma_copula, Type::normal, Type::mixture}) {
    // With one observable both Gamma kernels are the same.
    if (kernel == Type::gamma_copula && !model.has_energy()) continue;
    if (kernel == Type::mixture && model.components.empty()) continue;
    model.kernel.type = kernel;
    const std::vector<Histogram> shares = expectations(model, fine, c_bins, threads);
    for (std::size_t s = 0; s < c_bins.size(); ++s) {
      c_bins[s].kernels.push_back(
          judge_kernel(kernel, c_bins[s].events, shares[s], variances_per_count[s]));
    }
  }
  return c_bins;
}

}  // namespace centmon
