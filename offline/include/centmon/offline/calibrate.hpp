#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/core/likelihood_fit.hpp"
#include "centmon/offline/moments.hpp"
#include "centmon/offline/progress.hpp"
#include "centmon/offline/recorded_data.hpp"
#include "centmon/offline/simulation.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// How the model is made; `docs/method.md` describes each.
enum class FitMethod : std::uint8_t { scaled, gamma_fit, glauber, adaptive };

/// As `--method` takes it.
const char* to_string(FitMethod method) noexcept;
/// Whether the method can use a second observable.
bool fits_energy(FitMethod method) noexcept;

/// The options of `centmon fit`; `docs/calibration.md` describes them.
struct FitOptions {
  /// The least hits at which the trigger is fully efficient; the most, for an observable that rises
  /// with b. Found from the data if absent. 0 fits all events.
  std::optional<double> anchor;
  /// The most hits that are fitted.
  std::optional<double> fit_max;
  /// An outside value of the trigger efficiency: a constraint, or fixed if its error is 0. The
  /// adaptive method needs one, and holds it whatever its error.
  std::optional<Estimate> epsilon;
  /// The classes' borders in per cent, from 0.
  std::vector<double> edges{0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100};
  /// Of the polynomials in c_b.
  int degree = default_degree;
  /// The factor on the energy inside the rotated kernel. Chosen by the fit if absent.
  std::optional<double> energy_scale;
  /// The weight of unrotated Gammas in that kernel.
  double guard = Kernel{}.guard;
  /// Is told of each step.
  Progress progress;

  FitMethod method = FitMethod::scaled;
  /// If absent, the rotated Gamma; but the copula for a first observable that rises with b. Its
  /// central events pile up at zero, and a rotation would smear them out.
  std::optional<Kernel::Type> kernel;
  /// Cut on the posterior mean of c_b, in place of k-means. One observable is always cut directly.
  bool posterior_classes = false;
  /// Whether `edges` divide the cross-section or the recorded events.
  ClassScheme::Shares shares = ClassScheme::Shares::cross_section;
  /// Fit the fraction of pile-up, and flag it when classifying.
  bool pileup = false;
  /// The inelastic cross-section in barn, from which the Gamma fit gets b, and to which the
  /// adaptive one scales the simulation's.
  std::optional<double> cross_section;
  /// With neither an anchor nor ε, the Gamma fit is the published one: all events, and ε = 1. This
  /// makes it look for an anchor as the other methods do.
  bool search_anchor = false;
  /// Leave out the uncertainties from the simulation's size and from the anchor.
  bool quick = false;
  /// 0 means all cores. The calibration does not depend on it.
  int threads = 0;
  /// Take ε from `RecordedData::masks`, and hold it.
  bool epsilon_from_masks = false;
  /// The inelastic nucleon-nucleon cross-section, which turns ⟨N_coll⟩ into T_AA.
  std::optional<double> sigma_nn_mb;

  /// Throws `InputError`, naming the option, if one is out of range.
  void check() const;
  /// The names and values that a calibration records.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> listed() const;
};

/// Fits the model to the data and divides it into classes. The first simulation gives the model,
/// and any others the generator's uncertainty. Throws `InputError` if the inputs cannot be used,
/// and `FitError` if the fit does not converge.
Calibration calibrate(const std::vector<Simulation>& simulations, const RecordedData& data,
                      const FitOptions& given);

}  // namespace centmon
