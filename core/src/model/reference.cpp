#include "centmon/core/reference.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "kernels/kernel.hpp"

namespace centmon {

NodeValues reference_joint(const Model& model, Interval n, Interval e) {
  NodeValues joint = definition_of(model.kernel.type).reference(model, n, e);
  std::ranges::transform(joint, Nodes::get().prior, joint.begin(), std::multiplies{});
  return joint;
}

PosteriorSummary reference_posterior(const Calibration& calibration, double n_hits, double e_sp) {
  const NodeValues joint = reference_joint(calibration.model, calibration.hits.cell_of(n_hits),
                                           calibration.energy.cell_of(e_sp));
  return PosteriorSummary::of(joint, NodeImpacts::of(calibration.model.impact_parameter));
}

int reference_class(const Calibration& calibration, double n_hits, double e_sp) {
  const ClassScheme& scheme = calibration.classes;
  const std::vector<CentralityClass>& classes = scheme.classes;
  const double n = calibration.hits.cell_of(n_hits).centre();
  const double e = calibration.energy.cell_of(e_sp).centre();
  const auto passes_cut = [&](const CentralityClass& c) {
    return n >= c.lower_cut - calibration.hits.step / 2;
  };
  const auto distance = [&](const CentralityClass& c) {
    return std::pow((n - c.centroid_n) / scheme.noise_n, 2) +
           std::pow((e - c.centroid_e) / scheme.noise_e, 2) - c.weight;
  };
  auto found = std::ranges::min_element(classes, {}, distance);
  if (scheme.rule == ClassScheme::Rule::cuts) {
    found = std::find_if(classes.begin(), classes.end() - 1, passes_cut);
  } else if (scheme.rule == ClassScheme::Rule::rising_cuts) {
    found = std::find_if_not(classes.begin() + 1, classes.end(), passes_cut) - 1;
  } else if (scheme.rule == ClassScheme::Rule::posterior) {
    const double centrality = reference_posterior(calibration, n_hits, e_sp).centrality;
    found = std::find_if(classes.begin(), classes.end() - 1,
                         [&](const CentralityClass& c) { return centrality < c.centrality_cut; });
  }
  return static_cast<int>(found - classes.begin());
}

}  // namespace centmon
