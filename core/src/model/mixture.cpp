#include "centmon/core/mixture.hpp"

#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "model/copula.hpp"
#include "model/gamma_axes.hpp"

namespace centmon {
namespace {

struct Direction {
  double per_hit;
  double per_energy;
  double stretch;
};

/// Boost's ln Γ, because the C library's writes a global and so is not thread-safe. It returns NaN
/// for a fit's step into nonsense, and does not throw.
double log_gamma(double k) {
  namespace policies = boost::math::policies;
  return boost::math::lgamma(
      k, policies::make_policy(policies::promote_double<false>(),
                               policies::domain_error<policies::ignore_error>(),
                               policies::overflow_error<policies::ignore_error>()));
}

/// An axis with a negative mean is reflected: the sign goes into θ.
void set_node(GammaAxis& axis, std::size_t i, Direction direction, double mean, double variance) {
  const double k = std::max(mean * mean / variance, least_gamma_shape);
  const double theta = std::copysign(std::sqrt(variance / k), mean);
  axis.per_hit[i] = direction.per_hit / theta;
  axis.per_energy[i] = direction.per_energy / theta;
  axis.stretch[i] = direction.stretch / theta;
  axis.shape[i] = k;
  axis.log_peak[i] = k * std::log(k) - k - log_gamma(k);
  axis.far_tail[i] = k + 7 * std::sqrt(k) + 25;
}

RotatedAxes rotated_axes(const Model& model) {
  RotatedAxes axes{.guard = model.kernel.guard};
  const double scale = energy_scale(model);
  for (std::size_t i = 0; i < node_count; ++i) {
    const Rotation r = Rotation::of(model.moments(Nodes::get().c_b[i]), scale);
    const double c = std::cos(r.phi);
    const double s = std::sin(r.phi);
    set_node(axes.first, i, {c, -s * scale, 1}, r.mean_1, r.variance_1);
    set_node(axes.second, i, {s, c * scale, scale}, r.mean_2, r.variance_2);
  }
  return axes;
}

QuickAxis quick_axis(const GammaAxis& axis) {
  const double depth = -std::log(negligible_probability);
  QuickAxis quick{};
  for (std::size_t i = 0; i < node_count; ++i) {
    const double k = axis.shape[i];
    const auto set = [i](NodeFloats& values, double value) {
      values[i] = static_cast<float>(value);
    };
    set(quick.per_hit, axis.per_hit[i] / k);
    set(quick.per_energy, axis.per_energy[i] / k);
    set(quick.stretch, std::abs(axis.stretch[i]) / k);
    set(quick.shape, k);
    set(quick.log_peak, axis.log_peak[i]);
    // Bounds on where k (ln r + 1 - r), which is Chernoff's exponent of a tail, passes -depth.
    const double reach = std::sqrt(2 * depth / k);
    set(quick.lowest, std::max(1 - reach, std::exp(-1 - std::min(depth / k, depth))));
    set(quick.highest, 1 + reach + depth / k);
  }
  return quick;
}

QuickAxes quick_axes(const RotatedAxes& exact) {
  QuickAxes axes{
      .first = quick_axis(exact.first), .second = quick_axis(exact.second), .exact = exact};
  for (std::size_t i = 0; i < node_count; ++i) {
    axes.weight[i] = static_cast<float>(Nodes::get().prior[i] * (1 - exact.guard));
    axes.guard[i] = static_cast<float>(Nodes::get().prior[i] * exact.guard);
  }
  return axes;
}

/// A bin's share need not be known as far into the tails as an event's, and the nodes that this
/// clears are skipped.
Mixture::Margin without_tails(Mixture::Margin margin) {
  for (std::size_t i = 0; i < node_count; ++i) {
    if (margin.probability[i] < 1e-11) margin.probability[i] = margin.rounded[i] = 0;
  }
  return margin;
}

/// The bins between `edges`, each cut into parts no wider than `widest` where that takes few.
struct Parts {
  std::vector<Interval> cells;
  std::vector<std::size_t> bins;

  Parts(const std::vector<double>& edges, double widest) {
    constexpr double most_parts = 8;
    if (edges.empty()) {
      cells.emplace_back();
      bins.push_back(0);
    }
    for (std::size_t bin = 0; bin + 1 < edges.size(); ++bin) {
      // Cuts lie above zero, so that only the first part is open below.
      const double start = std::max(edges[bin], 0.0);
      const double width = edges[bin + 1] - start;
      const auto count = static_cast<int>(std::clamp(std::ceil(width / widest), 1.0, most_parts));
      for (int part = 0; part < count; ++part) {
        cells.push_back({.low = part == 0 ? edges[bin] : start + width * part / count,
                         .high = start + width * (part + 1) / count});
        bins.push_back(bin);
      }
    }
  }
};

}  // namespace

struct Mixture::Constants {
  bool has_energy = false;
  Moments noise;
  GammaAxis hits{};
  GammaAxis energy{};
  RotatedAxes rotated{};
  Kernel::Type type{};
  NormalAxis normal_hits{};
  NormalAxis normal_energy{};
  NodeValues correlation{};
  std::optional<QuickAxes> quick;

  [[nodiscard]] Margin margin(const GammaAxis& gamma, const NormalAxis& normal,
                              Interval cell) const {
    Margin result;
    result.cell = cell;
    if (type == Kernel::Type::normal) {
      fill_normal_margin(normal, result);
    } else {
      margin_probabilities(gamma, cell, result.probability);
      if (type == Kernel::Type::gamma_copula && has_energy) add_gamma_scores(gamma, result);
    }
    std::ranges::transform(result.probability, result.rounded.begin(), [](double p) {
      return p > negligible_probability ? static_cast<float>(p) : 0;
    });
    return result;
  }
};

Mixture::Mixture(const Model& model, Precision precision) {
  auto constants = std::make_shared<Constants>();
  constants->has_energy = model.has_energy();
  constants->type = model.kernel.type;
  constants->noise = model.average_moments(0, 1);
  if (model.has_energy() && model.kernel.type == Kernel::Type::rotated_gamma) {
    constants->rotated = rotated_axes(model);
    if (precision == Precision::single) constants->quick = quick_axes(constants->rotated);
  }
  for (std::size_t i = 0; i < node_count; ++i) {
    const Moments m = model.moments(Nodes::get().c_b[i]);
    set_node(constants->hits, i, {1, 0, 1}, m.mean_n, m.variance_n);
    set_node(constants->energy, i, {0, 1, 1}, m.mean_e, m.variance_e);
    constants->normal_hits.mean[i] = m.mean_n;
    constants->normal_hits.sigma[i] = std::sqrt(m.variance_n);
    constants->normal_energy.mean[i] = m.mean_e;
    constants->normal_energy.sigma[i] = std::sqrt(m.variance_e);
    constants->correlation[i] = m.covariance / std::sqrt(m.variance_n * m.variance_e);
  }
  constants_ = std::move(constants);
}

Mixture::Margin Mixture::hits_margin(Interval n) const {
  return constants_->margin(constants_->hits, constants_->normal_hits, n);
}

Mixture::Margin Mixture::energy_margin(Interval e) const {
  if (!constants_->has_energy) return {.cell = e};
  return constants_->margin(constants_->energy, constants_->normal_energy, e);
}

float Mixture::quick_posterior(Interval n, Interval e, const NodeFloats& rounded_n,
                               const NodeFloats& rounded_e, float* posterior) const noexcept {
  const std::optional<QuickAxes>& axes = constants_->quick;
  if (!axes || n.open_below() || e.open_below()) return 0;
  return quick_probabilities(*axes, n, e, rounded_n, rounded_e, posterior);
}

NodeValues Mixture::joint(const Margin& n, const Margin& e) const {
  NodeValues result;  // NOLINT(*-member-init): each branch fills it.
  if (constants_->quick && !n.cell.open_below() && !e.cell.open_below()) {
    NodeFloats posterior;  // NOLINT(*-member-init)
    const double sum = quick_posterior(n.cell, e.cell, n.rounded, e.rounded, posterior.data());
    std::ranges::transform(posterior, result.begin(), [&](float p) { return sum * p; });
  } else if (constants_->has_energy && constants_->type != Kernel::Type::rotated_gamma) {
    copula_probabilities(constants_->correlation, n, e, result);
  } else if (constants_->has_energy) {
    rotated_probabilities(constants_->rotated, n.cell, e.cell, n.probability, e.probability,
                          result);
  } else {
    std::ranges::transform(n.probability, Nodes::get().prior, result.begin(), std::multiplies{});
  }
  return result;
}

NodeValues Mixture::joint(Interval n, Interval e) const {
  return joint(hits_margin(n), energy_margin(e));
}

void Mixture::scan(const std::vector<Interval>& columns, const std::vector<Interval>& rows,
                   const Visitor& visit) const {
  std::vector<Margin> margins_e(rows.size());
  std::ranges::transform(rows, margins_e.begin(), [&](Interval e) { return energy_margin(e); });
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Margin margin_n = hits_margin(columns[i]);
    for (std::size_t j = 0; j < rows.size(); ++j) visit(i, j, joint(margin_n, margins_e[j]));
  }
}

void Mixture::scan(const Grid& cells, const Visitor& visit) const {
  scan(Parts(cells.n_edges, INFINITY).cells, Parts(cells.e_edges, INFINITY).cells, visit);
}

std::vector<double> Mixture::bin_probabilities(const Grid& bins) const {
  return bin_probabilities(bins, constants_->noise);
}

std::vector<double> Mixture::bin_probabilities(const Grid& bins, const Moments& noise,
                                               const ForEach& for_each) const {
  // Turning a cell a third of σ wide changes the variance across it by under 1%.
  const Parts columns(bins.n_edges,
                      constants_->has_energy ? std::sqrt(noise.variance_n) / 3 : INFINITY);
  const Parts rows(bins.e_edges, std::sqrt(noise.variance_e) / 3);
  const auto each = [&](std::size_t count, const std::function<void(std::size_t)>& task) {
    if (for_each) {
      for_each(count, task);
    } else {
      for (std::size_t i = 0; i < count; ++i) task(i);
    }
  };
  std::vector<Margin> margins_e(rows.cells.size());
  each(margins_e.size(),
       [&](std::size_t j) { margins_e[j] = without_tails(energy_margin(rows.cells[j])); });
  std::vector<double> probabilities(bins.size());
  each(bins.columns(), [&](std::size_t column) {
    const auto parts = std::ranges::equal_range(columns.bins, column);
    for (auto part = parts.begin(); part != parts.end(); ++part) {
      const Margin margin_n = without_tails(
          hits_margin(columns.cells[static_cast<std::size_t>(part - columns.bins.begin())]));
      for (std::size_t j = 0; j < margins_e.size(); ++j) {
        const NodeValues cell = joint(margin_n, margins_e[j]);
        probabilities[column * bins.rows() + rows.bins[j]] += std::reduce(cell.begin(), cell.end());
      }
    }
  });
  return probabilities;
}

}  // namespace centmon
