#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "centmon/core/parallel.hpp"
#include "centmon/offline/calibrate.hpp"
#include "options.hpp"

namespace centmon {

const char* to_string(FitMethod method) noexcept {
  if (method == FitMethod::gamma_fit) return "gamma-fit";
  if (method == FitMethod::adaptive) return "adaptive";
  return method == FitMethod::glauber ? "glauber" : "scaled";
}

bool fits_energy(FitMethod method) noexcept {
  return method == FitMethod::scaled || method == FitMethod::adaptive;
}

void FitOptions::check() const {
  require(!anchor || (std::isfinite(*anchor) && *anchor >= 0), "`anchor`", "must be 0 or more");
  require(!fit_max || (std::isfinite(*fit_max) && *fit_max > anchor.value_or(0)), "`fit_max`",
          "must be above the anchor");
  require(!epsilon || (epsilon->value > 0 && epsilon->value <= 1 && epsilon->error >= 0),
          "`epsilon`", "must be above 0 and at most 1, and its error not negative");
  require(edges.size() >= 2 && edges.size() <= max_classes + 1 && edges.front() == 0 &&
              edges.back() <= 100 &&
              std::ranges::adjacent_find(edges, [](double a, double b) { return !(a < b); }) ==
                  edges.end(),
          "`edges`",
          fmt::format("must rise from 0 to at most 100, in at most {} steps", max_classes));
  require(degree >= 1 && degree <= 20, "`degree`", "must be from 1 to 20");
  require(!energy_scale || (std::isfinite(*energy_scale) && *energy_scale > 0), "`energy_scale`",
          "must be above 0");
  require(guard >= 0 && guard <= 1, "`guard`", "must be from 0 to 1");
  require(!cross_section || (*cross_section > 0 && *cross_section < 100), "`cross_section`",
          "must be in barn, above 0 and under 100");
  const bool adaptive = method == FitMethod::adaptive;
  require(!cross_section || adaptive || method == FitMethod::gamma_fit, "`cross_section`",
          "is for `method = adaptive` and gamma-fit; the others take b from the simulation");
  require(
      !adaptive || epsilon || epsilon_from_masks, "`method = adaptive`",
      "needs the trigger efficiency from outside, since its response can describe the data with "
      "almost any. Give `epsilon = VALUE,ERROR`; or record a run with a prescaled minimum-bias "
      "trigger, and give `epsilon = masks`");
  require(!epsilon || !epsilon_from_masks, "`epsilon`", "is either a value or masks");
  require(!adaptive || kernel.value_or(Kernel::Type::mixture) == Kernel::Type::mixture,
          "`method = adaptive`", "bends the mixture kernel; leave out `kernel`");
  require(kernel != Kernel::Type::mixture || fits_energy(method), "`kernel = mixture`",
          "is fitted to a simulation's observables, so it needs `method = scaled` or adaptive");
  require(kernel != Kernel::Type::normal || method != FitMethod::glauber, "`kernel = normal`",
          "does not apply to `method = glauber`, which has its negative binomial");
  require(!sigma_nn_mb || (*sigma_nn_mb >= 1 && *sigma_nn_mb <= 200), "`sigma_nn`",
          "must be in mb, from 1 to 200");
  require(!sigma_nn_mb || method != FitMethod::gamma_fit, "`sigma_nn`",
          "needs a simulation's n_coll, and `method = gamma-fit` has no simulation");
  check_threads(threads);
}

std::vector<std::pair<std::string, std::string>> FitOptions::listed() const {
  const auto text = [](const std::optional<double>& value, const char* otherwise) {
    return value ? fmt::format("{}", *value) : otherwise;
  };
  std::string outside = epsilon ? fmt::format("{},{}", epsilon->value, epsilon->error) : "free";
  if (epsilon_from_masks) outside = "masks";
  return {{"method", to_string(method)},
          {"kernel", kernel ? to_string(*kernel) : "auto"},
          {"classes", posterior_classes ? "posterior" : "kmeans"},
          {"shares", shares == ClassScheme::Shares::recorded ? "recorded" : "cross-section"},
          {"anchor", text(anchor, "auto")},
          {"fit-max", text(fit_max, "none")},
          {"epsilon", outside},
          {"edges", fmt::format("{}", fmt::join(edges, ","))},
          {"degree", std::to_string(degree)},
          {"energy-scale", text(energy_scale, "auto")},
          {"guard", fmt::format("{}", guard)},
          {"cross-section", text(cross_section, "none")},
          {"sigma-nn", text(sigma_nn_mb, "none")},
          {"pileup", pileup ? "yes" : "no"},
          {"quick", quick ? "yes" : "no"}};
}

}  // namespace centmon
