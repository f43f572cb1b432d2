#include <array>
#include <cmath>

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
    Series{&Bend::log_centre_n, 4, 0.3, true}, Series{&Bend::log_width_n, 2, 0.15, false},
    Series{&Bend::log_centre_e, 4, 0.3, true}, Series{&Bend::log_width_e, 3, 0.2, false},
    Series{&Bend::shear, 2, 0.3, false}};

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
  const auto respond = [=, alphas_of = blank.parameters](Model& model, const Method::Unknowns& x) {
    const std::vector<double> alphas = alphas_of(x);
    model.response = {.alpha_n = alphas.front(), .alpha_e = has_energy ? alphas.back() : 1};
    Bend& bend = model.bend.emplace();
    std::size_t next = gains;
    for (const Series& each : series) {
      std::vector<double>& coefficients = (bend.*each.member).coefficients;
      if (each.has_gain) coefficients.push_back(0);
      for (std::size_t k = 0; k < each.terms; ++k) coefficients.push_back(x[next++]);
    }
  };
  return responding(blank, respond, simulated, simulation, {}, options.threads);
}

}  // namespace centmon
