#include "http/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace centmon {
namespace {

std::string title_of(const MonitorHistogram& histogram) {
  const std::vector<Axis>& axes = histogram.axes;
  return axes.size() == 1 ? axes[0].title : axes[1].title + " against " + axes[0].title;
}

/// Neither format has a NaN, so a bin that says nothing is 0 ± 0.
Plot efficiency(std::string name, std::string title, const Axis& axis,
                const std::vector<float>& values, const std::vector<float>& errors) {
  Plot plot{.name = std::move(name),
            .title = std::move(title),
            .value_title = "Efficiency",
            .axes = {axis},
            .values = std::vector<double>(axis.entries()),
            .variances = std::vector<double>(axis.entries())};
  for (std::size_t i = 0; i < std::min(values.size(), axis.entries()); ++i) {
    if (!std::isfinite(values[i] + errors[i])) continue;
    plot.values[i] = values[i];
    plot.variances[i] = std::pow(errors[i], 2);
  }
  return plot;
}

void add_turn_ons(const Period& period, std::vector<Plot>& all) {
  for (const MonitorHistogram& h : period.histograms) {
    if (h.name != "hits" && h.name != "energy" && h.name != "centrality") continue;
    const auto found =
        std::ranges::find(period.turn_ons, h.name == "centrality" ? "c_b" : h.name, &TurnOn::name);
    const TurnOn curve = found != period.turn_ons.end() ? *found : TurnOn{.axis = h.axes[0]};
    all.push_back(efficiency("turn_on_" + h.name, "Trigger efficiency, data over model", curve.axis,
                             curve.efficiency, curve.error));
  }
}

void add_trigger_pairs(const Period& period, std::vector<Plot>& all) {
  for (std::size_t k = 0; k < period.trigger_pairs.size(); ++k) {
    const TriggerPair& pair = period.trigger_pairs[k];
    for (const auto& [name, shares] :
         {std::pair{"hits", &pair.against_hits}, {"centrality", &pair.against_centrality}}) {
      std::vector<float> errors(shares->high.size());
      std::ranges::transform(shares->high, shares->low, errors.begin(),
                             [](float high, float low) { return (high - low) / 2; });
      // Numbered, because a trigger's name may be anything and this one is part of a URL.
      all.push_back(efficiency(fmt::format("masks_{}_{}", k, name),
                               fmt::format("Trigger {} over {}", pair.probe, pair.reference),
                               shares->axis, shares->efficiency, errors));
    }
  }
}

}  // namespace

std::vector<Plot> catalogue_of(const Period& period) {
  std::vector<Plot> all;
  for (const MonitorHistogram& h : period.histograms) {
    if (std::ranges::any_of(h.axes, [](const Axis& axis) { return axis.bins == 0; })) continue;
    // Without b these have one bin of b, which only counts the classes.
    if ((h.name == "b" || h.name == "b_per_class") && h.axes.back().bins == 1) continue;
    all.push_back({h.name, title_of(h), "Events", h.axes, h.counts});
    if (h.expected.empty()) continue;
    Plot model{h.name + "_expected", title_of(h) + ", by the calibration", "Events", h.axes};
    for (const float value : h.expected) model.values.push_back(std::isfinite(value) ? value : 0);
    all.push_back(std::move(model));
  }
  add_turn_ons(period, all);
  add_trigger_pairs(period, all);
  return all;
}

}  // namespace centmon
