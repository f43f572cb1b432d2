#pragma once

// The model of Idrisov, Guber, Karpushkin and Parfenov, "A Two-dimensional Bayesian Approach to
// Centrality Determination in Nucleus-Nucleus Collisions". `docs/method.md` lists its equations.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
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

  /// However negative β is, a variance keeps this fraction of the scaled simulation's.
  static constexpr double variance_floor = 0.05;

  /// The data's moments from the simulation's: Idrisov et al., equations (10) to (12).
  [[nodiscard]] Moments apply(const Moments& simulated) const;
};

/// The shape of P(n, e | c_b): given by its moments, or for `mixture` by `Model::components`.
struct Kernel {
  enum class Type : std::uint8_t { rotated_gamma, gamma_copula, normal, mixture };

  /// How the energy is scaled before the rotation. With one axis far wider than the other at every
  /// c_b, the result does not depend on the units, and the angle never jumps.
  enum class Scaling : std::uint8_t { hits_lead, energy_leads, fixed };

  Type type = Type::rotated_gamma;
  Scaling scaling = Scaling::hits_lead;
  double energy_scale = 1;  ///< The factor for `Scaling::fixed`.
  /// The weight of unrotated Gammas in the rotated kernel. Without it some real events are
  /// impossible at their own b.
  double guard = 0.02;
};

/// As `--kernel` takes it.
const char* to_string(Kernel::Type type) noexcept;
std::optional<Kernel::Type> kernel_named(std::string_view name);
std::vector<std::string> kernel_names();

/// A normal distribution in (b, √n, √e), in the simulation's units.
struct MixtureComponent {
  double weight = 0;
  std::array<double, 3> mean{};
  std::array<std::array<double, 3>, 3> covariance{};
};

/// How the data bend the mixture kernel, in the square roots of the observables. Each member is a
/// series in √c_b, and an empty one changes nothing.
struct Bend {
  Chebyshev log_centre_n;  ///< Of a factor on √n.
  Chebyshev log_width_n;   ///< Of a further factor on its distance from the mean at that c_b.
  Chebyshev log_centre_e;
  Chebyshev log_width_e;
  Chebyshev shear;  ///< The standard deviations that √e gains for each one of √n.
  /// The factor on the series' priors that the data asked for: 0.01 if they match the simulation,
  /// and 1 if they are far from it.
  double prior_scale = 0;
};

/// b(c_b) in fm, the inverse of equation (8) of Idrisov et al.: straight lines between points.
/// Without points b is unknown, and NaN.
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
  std::vector<MixtureComponent> components;  ///< Of the mixture kernel.
  std::optional<Bend> bend;                  ///< Only with `components`.

  [[nodiscard]] bool has_energy() const { return !curves.log_mean_e.coefficients.empty(); }
  [[nodiscard]] bool has_b() const { return !impact_parameter.b.empty(); }
  /// Whether central events have the least of the first observable, as with a hodoscope.
  [[nodiscard]] bool rises_with_b() const;

  /// In the data's units. With a bend they are the mixture's own, and not those of `curves`.
  [[nodiscard]] Moments moments(double c_b) const;

  /// The moments averaged over c_b from `from` to `to`. The variances are those at fixed b.
  [[nodiscard]] Moments average_moments(double from, double to) const;
};

/// What α and the bend do at one c_b: a simulated (√n, √e) becomes
/// (shift_n + scale_n √n, shift_e + scale_e √e + shear √n).
struct RootMap {
  double shift_n = 0;
  double scale_n = 1;
  double shift_e = 0;
  double scale_e = 1;
  double shear = 0;

  static RootMap of(const Model& model, double c_b);
};

/// Gamma distribution with the given mean and variance: Idrisov et al., equation (2).
struct GammaShape {
  double k;
  double theta;

  static GammaShape from_moments(double mean, double variance) {
    return {mean * mean / variance, variance / mean};
  }
};

/// The paper's rotation to uncorrelated axes: X1 = cos φ n − sin φ s e, X2 = sin φ n + cos φ s e,
/// where s is the energy scale. Idrisov et al., equations (3) to (6).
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
