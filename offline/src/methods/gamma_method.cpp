#include <cmath>
#include <numbers>

#include "centmon/core/mixture.hpp"
#include "fit/method.hpp"

namespace centmon {
namespace {

/// b for nuclei that always interact when they overlap.
ImpactParameterMap black_disc(double cross_section_barn) {
  constexpr double fm2_per_barn = 100;
  constexpr std::size_t points = 2 * node_count;
  ImpactParameterMap map;
  for (std::size_t i = 0; i <= points; ++i) {
    map.c_b.push_back(graded_c_b(static_cast<double>(i) / points));
    map.b.push_back(
        std::sqrt(fm2_per_barn * cross_section_barn * map.c_b.back() / std::numbers::pi));
  }
  return map;
}

/// ln N_knee - a₁c - a₂c² - a₃c³, with the powers of c = (1 + x) / 2 written in the T_k(x).
Chebyshev log_mean(double knee, double a1, double a2, double a3) {
  return {{std::log(knee) - a1 / 2 - 3 * a2 / 8 - 5 * a3 / 16, -a1 / 2 - a2 / 2 - 15 * a3 / 32,
           -a2 / 8 - 3 * a3 / 16, -a3 / 32}};
}

}  // namespace

/// Rogly, Giacalone and Ollitrault, Physical Review C 98 (2018) 024902.
Method gamma_method(const RecordedData& data, const FitOptions& options) {
  const double knee =
      histogram_quantile(data.histogram.grid.n_edges, data.histogram.column_sums(), 0.98);
  // A negative a₃ would let the mean climb again where an anchored fit does not look.
  const Interval any{-HUGE_VAL, HUGE_VAL};
  Method method{.names = {"n_knee", "theta", "a1", "a2", "a3"},
                .start = {0, 0, 3.5, -1, 3},
                .bounds = {any, any, any, any, {0, HUGE_VAL}}};
  method.parameters = [=](const Method::Unknowns& x) {
    return std::vector{knee * std::exp(x[0]), knee / 150 * std::exp(x[1]), x[2], x[3], x[4]};
  };
  Model blank{.kernel = {.type = options.kernel.value_or(Kernel{}.type)}};
  if (options.cross_section) blank.impact_parameter = black_disc(*options.cross_section);
  method.model = [blank, parameters = method.parameters](const Method::Unknowns& x) {
    const std::vector<double> p = parameters(x);
    Model model = blank;
    model.curves = {.log_mean_n = log_mean(p[0], p[2], p[3], p[4]),
                    .log_variance_n = log_mean(p[0] * p[1], p[2], p[3], p[4])};
    return model;
  };
  method.probabilities = [model = method.model](const Method::Unknowns& x, const Grid& bins) {
    // A step to a vanishing θ would keep the Gamma series going for minutes.
    if (x[1] < x[0] - 8) return std::vector<double>(bins.size(), NAN);
    return Mixture(model(x)).bin_probabilities(bins);
  };
  return method;
}

}  // namespace centmon
