#include <fmt/core.h>

#include <algorithm>

#include "centmon/core/nodes.hpp"
#include "centmon/offline/moments.hpp"

namespace centmon {

ImpactParameterMap impact_parameter_map(const std::vector<ImpactBinSums>& b_bins) {
  ImpactBinSums all;
  for (const ImpactBinSums& b_bin : b_bins) all.add(b_bin);

  // Each bin's mean b stands at the middle of its ranks.
  ImpactParameterMap ranks{.c_b = {0}, .b = {0}};
  double below = 0;
  for (const ImpactBinSums& b_bin : b_bins) {
    const double probability = b_bin[ImpactBinSums::w] / all[ImpactBinSums::w];
    if (probability > 1e-12) {
      ranks.c_b.push_back(below + probability / 2);
      ranks.b.push_back(b_bin.mean(ImpactBinSums::b));
    }
    below += probability;
  }
  ranks.c_b.push_back(1);
  ranks.b.push_back(ranks.b.back() + Simulation::b_bin_fm / 2);

  constexpr std::size_t points = 2 * node_count;
  ImpactParameterMap map;
  for (std::size_t i = 0; i <= points; ++i) {
    map.c_b.push_back(graded_c_b(static_cast<double>(i) / points));
    map.b.push_back(ranks(map.c_b.back()));
  }
  return map;
}

std::vector<std::string> minimum_bias_warnings(const Model& model) {
  std::vector<std::string> warnings;
  const ImpactParameterMap& b = model.impact_parameter;

  // Overlapping nuclei always interact, so four times the events reach twice as far.
  const double growth = b(0.4) / b(0.1);
  if (growth > 2.3) {
    warnings.push_back(
        fmt::format("The simulation seems flat in b: its 40% most central events reach {:.1f} "
                    "times as far as its "
                    "10% (2 is expected). Give each event a weight proportional to b.",
                    growth));
  } else if (growth < 1.75) {
    warnings.emplace_back(
        "The simulation seems to lack central collisions, as if it was generated above a least b.");
  }
  // The nuclear surface lets the last 5% trail off over a tenth of b or more; a cut, over 2.5%.
  if (b(0.999) / b(0.95) < 1.045) {
    warnings.push_back(fmt::format(
        "The simulation seems cut in b, as it ends abruptly at {:.1f} fm. Centrality needs all "
        "inelastic collisions.",
        b(1)));
  }
  const double central = model.curves.at(0.02).mean_n;
  const double peripheral = model.curves.at(0.97).mean_n;
  if (peripheral > 0.05 * central && !model.rises_with_b()) {
    warnings.push_back(
        fmt::format("The simulation seems triggered: its most peripheral events still have {:.0f}% "
                    "of the hits of "
                    "central ones. Centrality needs all inelastic collisions.",
                    100 * peripheral / central));
  }
  return warnings;
}

}  // namespace centmon
