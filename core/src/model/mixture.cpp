#include "centmon/core/mixture.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "kernels/kernel.hpp"

namespace centmon {
namespace {

/// With its probabilities in single precision too.
void add_rounded(Mixture::Margin& margin) {
  std::ranges::transform(margin.probability, margin.rounded.begin(), [](double p) {
    return p > negligible_probability ? static_cast<float>(p) : 0;
  });
}

/// The nodes that this clears are skipped.
Mixture::Margin without_tails(Mixture::Margin margin) {
  for (std::size_t i = 0; i < node_count; ++i) {
    if (margin.probability[i] < negligible_for_bins) margin.probability[i] = margin.rounded[i] = 0;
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
  bool has_energy;
  Moments noise;
  std::unique_ptr<const NodeKernel> kernel;
};

Mixture::Mixture(const Model& model, Precision precision)
    : constants_(std::make_shared<const Constants>(
          Constants{model.has_energy(), model.average_moments(0, 1),
                    definition_of(model.kernel.type).make(model, precision)})) {}

Mixture::Margin Mixture::hits_margin(Interval n) const {
  Margin margin{.cell = n};
  constants_->kernel->fill_hits_margin(margin);
  add_rounded(margin);
  return margin;
}

Mixture::Margin Mixture::energy_margin(Interval e) const {
  Margin margin{.cell = e};
  if (!constants_->has_energy) return margin;
  constants_->kernel->fill_energy_margin(margin);
  add_rounded(margin);
  return margin;
}

bool Mixture::has_quick_posterior() const noexcept {
  return constants_->kernel->has_quick_posterior();
}

float Mixture::quick_posterior(Interval n, Interval e, const NodeFloats& rounded_n,
                               const NodeFloats& rounded_e, float* posterior) const noexcept {
  return std::max(constants_->kernel->quick_posterior(n, e, rounded_n, rounded_e, posterior), 0.0F);
}

NodeValues Mixture::joint(const Margin& n, const Margin& e) const {
  return constants_->kernel->quickest_joint(n, e);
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
  const NodeKernel& kernel = *constants_->kernel;
  const bool whole = !constants_->has_energy || kernel.integrates_wide_cells();
  const Parts columns(bins.n_edges, whole ? INFINITY : std::sqrt(noise.variance_n) / 3);
  const Parts rows(bins.e_edges, whole ? INFINITY : std::sqrt(noise.variance_e) / 3);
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
        probabilities[column * bins.rows() + rows.bins[j]] +=
            kernel.bin_probability(margin_n, margins_e[j]);
      }
    }
  });
  return probabilities;
}

}  // namespace centmon
