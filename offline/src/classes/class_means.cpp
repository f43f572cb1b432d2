#include <algorithm>
#include <cmath>

#include "classes/class_scheme.hpp"
#include "mean.hpp"
#include "sample/bins.hpp"

namespace centmon {
namespace {

using Quantity = std::function<double(const SimulatedEvent&)>;

/// An event's class, and its weight there.
struct Membership {
  std::size_t centrality_class;
  double weight;
};

std::vector<Membership> memberships(const ClassMap& map,
                                    const std::vector<SimulatedEvent>& events) {
  // Classes of recorded events take each simulated one as often as the trigger would.
  std::vector<double> kept(map.grid.columns());
  std::vector<double> inelastic(map.grid.columns());
  for (std::size_t bin = 0; bin < map.cells.size(); ++bin) {
    kept[bin / map.grid.rows()] += map.cells[bin].weight;
    inelastic[bin / map.grid.rows()] += map.cells[bin].share;
  }
  std::vector<Membership> result;
  result.reserve(events.size());
  for (const SimulatedEvent& event : events) {
    const std::size_t column = nearest_bin(map.grid.n_edges, event.n_hits);
    const ClassMap::Cell& cell =
        map.cells[column * map.grid.rows() + nearest_bin(map.grid.e_edges, event.e_sp)];
    result.push_back({cell.centrality_class,
                      cell.share > 0 ? event.weight * kept[column] / inelastic[column] : 0});
  }
  return result;
}

/// A quantity's mean in ranges of b.
class Profile {
 public:
  void add(double b, double value, double weight) {
    const auto range = static_cast<std::size_t>(b / range_fm);
    if (range >= ranges_.size()) ranges_.resize(range + 1);
    ranges_[range].add(value, weight);
  }

  /// Between the ranges on either side of `b`; 0 if one is empty.
  [[nodiscard]] double slope(double b) const {
    if (!(b >= 0) || ranges_.size() < 3) return 0;
    const auto range =
        std::clamp<std::size_t>(static_cast<std::size_t>(b / range_fm), 1, ranges_.size() - 2);
    const double rise = ranges_[range + 1].value() - ranges_[range - 1].value();
    return std::isfinite(rise) ? rise / (2 * range_fm) : 0;
  }

 private:
  static constexpr double range_fm = 0.25;
  std::vector<Mean> ranges_;
};

/// Whatever moves a class in b moves the quantity along its profile.
void add_mean(const std::string& name, const Quantity& quantity, ClassScheme& scheme,
              const std::vector<SimulatedEvent>& events, const std::vector<Membership>& members) {
  std::vector<Mean> means(scheme.classes.size());
  Profile profile;
  for (std::size_t i = 0; i < events.size(); ++i) {
    const double value = quantity(events[i]);
    if (!std::isfinite(value)) continue;
    means[members[i].centrality_class].add(value, members[i].weight);
    profile.add(events[i].b, value, events[i].weight);
  }
  for (std::size_t k = 0; k < means.size(); ++k) {
    CentralityClass& c = scheme.classes[k];
    const double slope = std::abs(profile.slope(c.b_mean));
    const Uncertainty& of_b = c.b_mean_uncertainty;
    c.means.push_back({name,
                       means[k].value(),
                       means[k].sigma(),
                       {slope * of_b.data, std::hypot(slope * of_b.simulation, means[k].error()),
                        slope * of_b.anchor, slope * of_b.generator, slope * of_b.model}});
  }
}

}  // namespace

void add_class_means(ClassScheme& scheme, const ClassMap& map,
                     const std::vector<SimulatedEvent>& events,
                     const std::vector<std::string>& further_names,
                     std::optional<double> sigma_nn_mb) {
  const std::vector<Membership> members = memberships(map, events);
  const auto add_count = [&](const char* name, double SimulatedEvent::* count,
                             std::optional<double> CentralityClass::* mean) {
    if (std::ranges::none_of(events, [&](const SimulatedEvent& event) { return event.*count > 0; }))
      return false;
    add_mean(name, std::mem_fn(count), scheme, events, members);
    for (CentralityClass& c : scheme.classes) {
      if (c.means.back().mean > 0) c.*mean = c.means.back().mean;
    }
    return true;
  };
  add_count("n_part", &SimulatedEvent::n_part, &CentralityClass::n_part);
  const bool has_n_coll = add_count("n_coll", &SimulatedEvent::n_coll, &CentralityClass::n_coll);
  if (sigma_nn_mb) {
    if (!has_n_coll)
      throw InputError("T_AA needs a simulation with n_coll, such as `centmon simulate` writes");
    add_mean(
        "t_aa", [&](const SimulatedEvent& event) { return event.n_coll / *sigma_nn_mb; }, scheme,
        events, members);
  }
  for (std::size_t k = 0; k < further_names.size(); ++k) {
    if (std::ranges::count(scheme.classes.front().means, further_names[k], &ClassMean::name) > 0)
      continue;
    add_mean(
        further_names[k], [k](const SimulatedEvent& event) { return event.further[k]; }, scheme,
        events, members);
  }
}

}  // namespace centmon
