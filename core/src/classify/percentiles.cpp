#include "centmon/core/percentiles.hpp"

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <algorithm>

namespace centmon {

PercentileScale percentile_scale(std::vector<CentralityShare> events, const ClassScheme& scheme) {
  constexpr double spacing_percent = 0.2;
  struct Knot {
    double centrality;
    double percentile;
  };
  boost::sort::pdqsort_branchless(
      events.begin(), events.end(),
      [](CentralityShare a, CentralityShare b) { return a.centrality < b.centrality; });
  double total = 0;
  for (const CentralityShare& each : events) total += each.share;

  // Events of one value stand at the middle of their ranks.
  std::vector<Knot> knots{{0, 0}};
  double below = 0;
  double last_share = 0;
  for (const CentralityShare& each : events) {
    const double share = 100 * each.share / total;
    const double middle = below + share / 2;
    const double spacing = std::min(spacing_percent, 0.002 + middle / 8);
    if (middle - knots.back().percentile >= spacing || std::max(share, last_share) > spacing) {
      knots.push_back({each.centrality, middle});
    }
    below += last_share = share;
  }
  knots.push_back({100, 100});

  if (scheme.rule == ClassScheme::Rule::posterior &&
      scheme.shares == ClassScheme::Shares::cross_section) {
    std::vector<Knot> cuts;
    for (std::size_t k = 0; k + 1 < scheme.classes.size(); ++k) {
      const Knot cut =
          cuts.emplace_back(Knot{scheme.classes[k].centrality_cut, scheme.classes[k].to_percent});
      std::erase_if(knots, [&](Knot knot) {
        return (knot.centrality - cut.centrality) * (knot.percentile - cut.percentile) <= 0;
      });
    }
    knots.insert(knots.end(), cuts.begin(), cuts.end());
    std::ranges::sort(knots, {}, &Knot::percentile);
  }
  PercentileScale scale;
  for (const Knot& knot : knots) {
    scale.centrality.push_back(knot.centrality);
    scale.percentile.push_back(knot.percentile);
  }
  return scale;
}

}  // namespace centmon
