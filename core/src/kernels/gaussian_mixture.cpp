// A Gaussian mixture in (b, √n, √e), conditioned on b and folded at zero.
#include <algorithm>
#include <cmath>
#include <optional>

#include "kernels/kernel.hpp"
#include "kernels/parts/normal_terms.hpp"
#include "kernels/parts/plain.hpp"
#include "model/conditional_mixture.hpp"

namespace centmon {
namespace {

Interval roots_of(Interval cell) {
  return {std::sqrt(std::max(cell.low, 0.0)), std::sqrt(std::max(cell.high, 0.0))};
}

/// One component after another, so that neighbouring blocks add to different nodes, and need not
/// wait for each other.
std::vector<NormalTerms<double>::Block> blocks_of(const Model& model) {
  const Nodes& nodes = Nodes::get();
  std::vector<std::vector<RootNormal>> mixtures(node_count);
  std::ranges::transform(nodes.c_b, mixtures.begin(),
                         [&](double c_b) { return conditional_mixture(model, c_b); });
  std::vector<NormalTerms<double>::Block> blocks;
  for (std::size_t k = 0; k < model.components.size(); ++k) {
    for (std::size_t first = 0; first < node_count; first += nodes_per_block) {
      std::array<RootNormal, nodes_per_block> component{};
      for (std::size_t i = 0; i < nodes_per_block; ++i) {
        component[i] = mixtures[first + i][k];
        component[i].weight *= nodes.prior[first + i];
      }
      add_folded_blocks(component, first, model.has_energy(), blocks);
    }
  }
  return blocks;
}

class GaussianMixture final : public NodeKernel {
 public:
  GaussianMixture(const Model& model, Mixture::Precision precision)
      : has_energy_(model.has_energy()), exact_(blocks_of(model)) {
    if (precision == Mixture::Precision::single) quick_.emplace(exact_);
  }

  void fill_hits_margin(Margin& /*margin*/) const override {}
  void fill_energy_margin(Margin& /*margin*/) const override {}

  [[nodiscard]] NodeValues joint(const Margin& n, const Margin& e) const override {
    NodeValues result{};
    integrate(exact_, Tails::all, roots_of(n.cell), energy_roots(e.cell), result.data());
    return result;
  }

  [[nodiscard]] double bin_probability(const Margin& n, const Margin& e) const override {
    if (quick_) {
      NodeFloats values{};
      return integrate(*quick_, Tails::near, roots_of(n.cell), energy_roots(e.cell), values.data());
    }
    NodeValues values{};
    return integrate(exact_, Tails::near, roots_of(n.cell), energy_roots(e.cell), values.data());
  }

  [[nodiscard]] bool integrates_wide_cells() const override { return true; }
  [[nodiscard]] bool has_quick_posterior() const noexcept override { return quick_.has_value(); }

  float quick_posterior(Interval n, Interval e, const NodeFloats& /*rounded_n*/,
                        const NodeFloats& /*rounded_e*/, float* posterior) const noexcept override {
    if (!quick_) return -1;
    NodeFloats values{};
    const float sum = integrate(*quick_, Tails::all, roots_of(n), energy_roots(e), values.data());
    const float scale = sum > 1e-30F ? 1 / sum : 0;
    std::ranges::transform(values, posterior, [&](float p) { return p * scale; });
    return sum;
  }

 private:
  [[nodiscard]] Interval energy_roots(Interval e) const {
    return has_energy_ ? roots_of(e) : Interval{0, 1};
  }

  bool has_energy_;
  NormalTerms<double> exact_;
  std::optional<NormalTerms<float>> quick_;
};

std::unique_ptr<const NodeKernel> make(const Model& model, Mixture::Precision precision) {
  return std::make_unique<GaussianMixture>(model, precision);
}

/// Folding adds a component's mirror images in the two axes.
RootNormal image_of(RootNormal c, double sign_n, double sign_e) {
  c.mean_n *= sign_n;
  c.mean_e *= sign_e;
  c.covariance *= sign_n * sign_e;
  return c;
}

double plain_cell(const RootNormal& c, Interval x, Interval y, bool has_energy) {
  const Interval hits = plain::normal_scores(c.mean_n, c.variance_n, x.low, x.high);
  // Without an energy, each image in its axis takes half.
  if (!has_energy) return plain::normal_between(hits) / 2;
  return plain::normal_rectangle(hits, plain::normal_scores(c.mean_e, c.variance_e, y.low, y.high),
                                 c.covariance / std::sqrt(c.variance_n * c.variance_e));
}

NodeValues reference(const Model& model, Interval n, Interval e) {
  return at_nodes([&](double c_b) {
    double sum = 0;
    for (const RootNormal& c : conditional_mixture(model, c_b)) {
      if (c.weight < negligible_probability) continue;
      for (const double sign_n : {1, -1}) {
        for (const double sign_e : {1, -1}) {
          sum += c.weight * plain_cell(image_of(c, sign_n, sign_e), roots_of(n), roots_of(e),
                                       model.has_energy());
        }
      }
    }
    return sum;
  });
}

}  // namespace

extern const KernelDefinition mixture_kernel{Kernel::Type::mixture, "mixture", make, reference};

}  // namespace centmon
