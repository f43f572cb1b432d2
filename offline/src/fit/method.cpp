#include "fit/method.hpp"

namespace centmon {

Method with_more_unknowns(const Method& method, const Method::Unknowns& start) {
  const auto own = [count = std::ssize(method.start)](const auto& function) {
    return [=](const Method::Unknowns& x, const auto&... more) {
      return function({x.begin(), x.begin() + count}, more...);
    };
  };
  Method result = method;
  result.start.insert(result.start.end(), start.begin(), start.end());
  result.bounds.resize(result.start.size(), {-HUGE_VAL, HUGE_VAL});
  if (!result.prior_widths.empty()) result.prior_widths.resize(result.start.size(), HUGE_VAL);
  result.parameters = own(method.parameters);
  result.model = own(method.model);
  result.probabilities = own(method.probabilities);
  if (method.background) result.background = own(method.background);
  if (method.events) result.events = own(method.events);
  if (method.turn_on) result.turn_on = own(method.turn_on);
  return result;
}

double effective_events(const Simulation& simulation) {
  ImpactBinSums all;
  for (const ImpactBinSums& b_bin : simulation.b_bins()) all.add(b_bin);
  return all.entries();
}

}  // namespace centmon
