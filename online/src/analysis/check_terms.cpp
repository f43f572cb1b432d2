#include "analysis/check_terms.hpp"

#include <algorithm>
#include <tuple>

#include "config/limit_names.hpp"

namespace centmon {

bool rests_on_calibration(std::string_view check) {
  return check != "no_data" && check != "judged" && check != "data_loss" &&
         std::ranges::any_of(limit_names, [&](const auto& named) { return named.first == check; });
}

std::vector<std::string_view> checks_with_other_terms(const MonitorConfig& a,
                                                      const MonitorConfig& b) {
  const auto terms = [](const MonitorConfig& c, Limit CheckLimits::* limit) {
    const Estimate outside = c.outside_epsilon.value_or(Estimate{});
    const bool compares = limit == &CheckLimits::cross_check || c.constrain_epsilon;
    return std::tuple((c.limits.*limit).warning, (c.limits.*limit).bad, c.limits.significance,
                      c.constrain_epsilon, compares ? outside.value : 0,
                      compares ? outside.error : 0);
  };
  std::vector<std::string_view> changed;
  for (const auto& [check, limit] : limit_names) {
    if (terms(a, limit) != terms(b, limit)) changed.push_back(check);
  }
  return changed;
}

}  // namespace centmon
