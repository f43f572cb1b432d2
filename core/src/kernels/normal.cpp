// The paper's baseline: a normal distribution, whose part below zero falls in the first cell.
#include <cmath>

#include "kernels/kernel.hpp"
#include "kernels/parts/copula.hpp"
#include "kernels/parts/plain.hpp"

namespace centmon {
namespace {

class Normal final : public NodeKernel {
 public:
  explicit Normal(const Model& model)
      : has_energy_(model.has_energy()), correlation_(node_correlations(model)) {
    for (std::size_t i = 0; i < node_count; ++i) {
      const Moments m = model.moments(Nodes::get().c_b[i]);
      hits_.mean[i] = m.mean_n;
      hits_.sigma[i] = std::sqrt(m.variance_n);
      energy_.mean[i] = m.mean_e;
      energy_.sigma[i] = std::sqrt(m.variance_e);
    }
  }

  void fill_hits_margin(Margin& margin) const override { fill_normal_margin(hits_, margin); }
  void fill_energy_margin(Margin& margin) const override { fill_normal_margin(energy_, margin); }

  [[nodiscard]] NodeValues joint(const Margin& n, const Margin& e) const override {
    return has_energy_ ? copula_probabilities(correlation_, n, e) : hits_alone(n);
  }

 private:
  bool has_energy_;
  NodeValues correlation_;
  NormalAxis hits_{};
  NormalAxis energy_{};
};

std::unique_ptr<const NodeKernel> make(const Model& model, Mixture::Precision /*precision*/) {
  return std::make_unique<Normal>(model);
}

NodeValues reference(const Model& model, Interval n, Interval e) {
  const auto scores = [](double mean, double variance, Interval cell) {
    return plain::normal_scores(mean, variance, cell.open_below() ? -HUGE_VAL : cell.low,
                                cell.high);
  };
  return at_nodes([&](double c_b) {
    const Moments m = model.moments(c_b);
    const Interval hits = scores(m.mean_n, m.variance_n, n);
    if (!model.has_energy()) return plain::normal_between(hits);
    return plain::normal_rectangle(hits, scores(m.mean_e, m.variance_e, e),
                                   m.covariance / std::sqrt(m.variance_n * m.variance_e));
  });
}

}  // namespace

extern const KernelDefinition normal_kernel{Kernel::Type::normal, "normal", make, reference};

}  // namespace centmon
