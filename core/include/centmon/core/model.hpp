#pragma once

#include <cstdint>
#include <vector>

namespace [[gnu::visibility("default")]] centmon {

/// A Chebyshev series in c_b over [0, 1].
struct Chebyshev {
  std::vector<double> coefficients;

  [[nodiscard]] double operator()(double c_b) const;
};

/// The first two moments of hits (n) and energy (e) at one impact parameter.
struct Moments {
  double mean_n = 0;
  double variance_n = 0;
  double mean_e = 0;
  double variance_e = 0;
  double covariance = 0;
};

/// A simulation's moments against c_b. The logarithm and the inverse tangent keep means and
/// variances positive, and the correlation inside (-1, 1), whatever the coefficients are.
struct MomentCurves {
  Chebyshev log_mean_n;
  Chebyshev log_variance_n;
  Chebyshev log_mean_e;  ///< This and the next two are empty with one observable.
  Chebyshev log_variance_e;
  Chebyshev atanh_correlation;

  [[nodiscard]] Moments at(double c_b) const;
};

/// How the data differ from the simulation: α scales a mean, β adds variance in proportion to it.
struct Response {
  double alpha_n = 1;
  double beta_n = 0;
  double alpha_e = 1;
  double beta_e = 0;

  /// However negative β is, a variance keeps this share of the scaled simulation's.
  static constexpr double variance_floor = 0.05;

  [[nodiscard]] Moments apply(const Moments& simulated) const;
};

/// The shape of P(n, e | c_b), given its moments.
struct Kernel {
  enum class Type : std::uint8_t { rotated_gamma, gamma_copula, normal };

  /// How the energy is scaled before the rotation. With one axis far wider than the other at every
  /// c_b, the result does not depend on the units, and the angle never jumps.
  enum class Scaling : std::uint8_t { hits_lead, energy_leads, fixed };

  Type type = Type::rotated_gamma;
  Scaling scaling = Scaling::hits_lead;
  double energy_scale = 1;  ///< The factor for `Scaling::fixed`.
  /// The share of unrotated Gammas in the rotated kernel. Without it some real events are
  /// impossible at their own b.
  double guard = 0.02;
};

/// As `--kernel` takes it.
const char* to_string(Kernel::Type type) noexcept;

/// b(c_b) in fm: straight lines between points. Without points b is unknown, and NaN.
struct ImpactParameterMap {
  std::vector<double> c_b;
  std::vector<double> b;

  [[nodiscard]] double operator()(double at) const;
};

/// The distribution of the observables at each c_b, and the impact parameter there.
struct Model {
  MomentCurves curves;
  Response response;
  Kernel kernel;
  ImpactParameterMap impact_parameter;

  [[nodiscard]] bool has_energy() const { return !curves.log_mean_e.coefficients.empty(); }
  [[nodiscard]] bool has_b() const { return !impact_parameter.b.empty(); }
  /// Whether central events have the least of the first observable, as with a hodoscope.
  [[nodiscard]] bool rises_with_b() const;

  /// In the data's units.
  [[nodiscard]] Moments moments(double c_b) const { return response.apply(curves.at(c_b)); }

  /// The moments averaged over c_b from `from` to `to`. The variances are those at fixed b.
  [[nodiscard]] Moments average_moments(double from, double to) const;
};

/// Gamma distribution with the given mean and variance.
struct GammaShape {
  double k;
  double theta;

  static GammaShape from_moments(double mean, double variance) {
    return {mean * mean / variance, variance / mean};
  }
};

/// The paper's rotation to uncorrelated axes: X1 = cos φ n − sin φ s e, X2 = sin φ n + cos φ s e,
/// where s is the energy scale.
struct Rotation {
  double phi;
  double mean_1;
  double variance_1;
  double mean_2;
  double variance_2;

  static Rotation of(const Moments& moments, double energy_scale);
};

/// The factor s of `Rotation` that the model's kernel uses.
double energy_scale(const Model& model);

}  // namespace centmon
