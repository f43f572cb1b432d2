// A Gamma distribution for each observable, joined by a Gaussian copula (Song, Scandinavian Journal
// of Statistics 27 (2000) 305).
#include <cmath>

#include "kernels/parts/copula.hpp"
#include "kernels/parts/gamma_margins.hpp"
#include "kernels/parts/plain.hpp"

namespace centmon {
namespace {

class GammaCopula final : public GammaMargins {
 public:
  explicit GammaCopula(const Model& model)
      : GammaMargins(model), correlation_(node_correlations(model)) {}

  void fill_hits_margin(Margin& margin) const override {
    GammaMargins::fill_hits_margin(margin);
    add_gamma_scores(hits_, margin);
  }

  void fill_energy_margin(Margin& margin) const override {
    GammaMargins::fill_energy_margin(margin);
    add_gamma_scores(energy_, margin);
  }

  [[nodiscard]] NodeValues joint(const Margin& n, const Margin& e) const override {
    return copula_probabilities(correlation_, n, e);
  }

 private:
  NodeValues correlation_;
};

std::unique_ptr<const NodeKernel> make(const Model& model, Mixture::Precision /*precision*/) {
  if (!model.has_energy()) return std::make_unique<GammaMargins>(model);
  return std::make_unique<GammaCopula>(model);
}

NodeValues reference(const Model& model, Interval n, Interval e) {
  return at_nodes([&](double c_b) {
    const Moments m = model.moments(c_b);
    if (!model.has_energy()) return plain::gamma_cell(m.mean_n, m.variance_n, n);
    return plain::normal_rectangle(plain::gamma_scores(m.mean_n, m.variance_n, n),
                                   plain::gamma_scores(m.mean_e, m.variance_e, e),
                                   m.covariance / std::sqrt(m.variance_n * m.variance_e));
  });
}

}  // namespace

extern const KernelDefinition gamma_copula_kernel{Kernel::Type::gamma_copula, "gamma-copula", make,
                                                  reference};

}  // namespace centmon
