#include <algorithm>
#include <array>
#include <cmath>

#include "centmon/core/nodes.hpp"
#include "methods/series.hpp"
#include "methods/simulated_model.hpp"

namespace centmon {
namespace {

/// One series of the bend. The prior of its k-th fitted term is `width` / k.
struct Series {
  Chebyshev Bend::* member;
  std::size_t terms;
  double width;
  bool has_gain;  ///< Its constant term is not fitted, since that is α.
};

/// Those of the hits come first.
constexpr std::array all_series{
    Series{&Bend::log_centre_n, 5, 0.3, true}, Series{&Bend::log_width_n, 3, 0.2, false},
    Series{&Bend::log_centre_e, 5, 0.5, true}, Series{&Bend::log_width_e, 4, 0.4, false},
    Series{&Bend::shear, 3, 0.4, false}};

/// The range of c_b over which the centres' bend levels off, and that of widths and shear fades
/// out. A polynomial would carry a narrowing of central events on into the periphery, where nothing
/// checks it: the posteriors there would be confidently wrong, and events with no hits outside the
/// model.
Interval fading_range(const FitOptions& options) {
  const double start = std::min(0.55, 0.7 * options.epsilon.value_or(Estimate{1}).value);
  return {start, start + 0.45};
}

/// The fitted series are in this function of c_b. Like √c_b it gives most room to the central
/// events, which are fitted. Unlike it, it is linear at 0, as the observables are even in b.
double series_variable(double c_b) { return 3 * c_b / (1 + 2 * c_b); }

/// α is the gain at this c_b, where every fit has events.
constexpr double pivot = 0.15;

/// A function of c_b, as the series in √c_b that a calibration stores.
Chebyshev stored(const std::function<double(double)>& function) {
  constexpr int points = 48;
  constexpr int degree = 15;
  std::vector<double> roots;
  std::vector<double> values;
  for (int i = 0; i < points; ++i) {
    const double root = roots.emplace_back(graded_c_b((i + 0.5) / points));
    values.push_back(function(root * root));
  }
  return fit_series(roots, values, std::vector<double>(points, 1), degree);
}

/// The hits' `bend` at `c_b`, but held so that it does not turn the simulation's trend round
/// towards b = 0. A free one spends the most central per cent on whatever background the data have.
double keeping_trend(const std::function<double(double)>& bend, const Model& simulated,
                     double c_b) {
  constexpr int steps = 16;
  if (c_b >= pivot) return bend(c_b);
  const double sign = simulated.rises_with_b() ? -1 : 1;
  const Chebyshev& log_mean = simulated.curves.log_mean_n;
  double held = sign * bend(pivot);
  for (int step = 1; step <= steps; ++step) {
    const double from = std::lerp(pivot, c_b, (step - 1.0) / steps);
    const double to = std::lerp(pivot, c_b, static_cast<double>(step) / steps);
    // The bend is that of the square root.
    const double trend = sign * (log_mean(to) - log_mean(from)) / 2;
    held = std::max(sign * bend(to), held - std::max(trend, 0.0));
  }
  return sign * held;
}

Bend bend_of(const std::vector<Series>& series, const double* unknown, const Model& simulated,
             Interval fading) {
  Bend fitted;
  for (const Series& each : series) {
    std::vector<double>& coefficients = (fitted.*each.member).coefficients;
    if (each.has_gain) coefficients.push_back(0);
    coefficients.insert(coefficients.end(), unknown, unknown + each.terms);
    unknown += each.terms;
  }
  const auto centre = [&](const Chebyshev& own) {
    return [&own, fading](double c_b) {
      const double reach = fading.width() / 2;
      if (c_b > fading.low) c_b = fading.low + reach * std::tanh((c_b - fading.low) / reach);
      return own(series_variable(c_b)) - own(series_variable(pivot));
    };
  };
  // The width of a count's square root does not depend on its mean, so the unknowns are the widths
  // themselves, and not their ratios to the centres.
  const auto faded = [&](const Chebyshev& own, const auto& less) {
    return stored([&](double c_b) {
      const double way = std::clamp((c_b - fading.low) / fading.width(), 0.0, 1.0);
      return (own(series_variable(c_b)) - less(c_b)) * (1 - way * way * (3 - 2 * way));
    });
  };
  const auto centre_n = [&](double c_b) {
    return keeping_trend(centre(fitted.log_centre_n), simulated, c_b);
  };
  Bend bend{stored(centre_n), faded(fitted.log_width_n, centre_n)};
  if (!simulated.has_energy()) return bend;
  bend.log_centre_e = stored(centre(fitted.log_centre_e));
  bend.log_width_e = faded(fitted.log_width_e, centre(fitted.log_centre_e));
  bend.shear = faded(fitted.shear, [](double) { return 0.0; });
  return bend;
}

}  // namespace

Method adaptive_method(const Simulation& simulation, const RecordedData& data,
                       const FitOptions& options) {
  const SimulatedModel simulated = SimulatedModel::of(simulation, options);
  const Response start =
      starting_response(simulated.model, data, options.epsilon.value_or(Estimate{1}).value);
  const bool has_energy = simulated.model.has_energy();
  const std::vector series(all_series.begin(),
                           has_energy ? all_series.end() : all_series.begin() + 2);

  // The unknowns are ln α of each observable, and then the series' coefficients.
  Method blank{.names = {"alpha_n"}, .most_events = 50'000};
  if (has_energy) blank.names.emplace_back("alpha_e");
  const std::size_t gains = blank.names.size();
  blank.prior_widths.assign(gains, HUGE_VAL);
  for (const Series& each : series) {
    for (std::size_t k = 1; k <= each.terms; ++k)
      blank.prior_widths.push_back(each.width / static_cast<double>(k));
  }
  blank.scaled_priors = blank.prior_widths.size();
  blank.start.resize(blank.prior_widths.size());
  blank.parameters = [=](const Method::Unknowns& x) {
    std::vector alphas{start.alpha_n * std::exp(x[0])};
    if (has_energy) alphas.push_back(start.alpha_e * std::exp(x[1]));
    return alphas;
  };
  const auto respond = [=, alphas_of = blank.parameters, fading = fading_range(options)](
                           Model& model, const Method::Unknowns& x) {
    const std::vector<double> alphas = alphas_of(x);
    model.response = {.alpha_n = alphas.front(), .alpha_e = has_energy ? alphas.back() : 1};
    model.bend = bend_of(series, &x[gains], model, fading);
  };
  return responding(blank, respond, simulated, simulation, {}, options.threads);
}

}  // namespace centmon
