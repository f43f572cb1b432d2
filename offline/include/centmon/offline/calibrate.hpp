#pragma once

#include <optional>
#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/core/likelihood_fit.hpp"
#include "centmon/offline/moments.hpp"
#include "centmon/offline/progress.hpp"
#include "centmon/offline/recorded_data.hpp"
#include "centmon/offline/simulation.hpp"

namespace centmon {

/// The options of `centmon fit`; `docs/calibration.md` describes them.
struct FitOptions {
  /// The least hits at which the trigger is fully efficient. Found from the data if absent.
  std::optional<double> anchor;
  std::optional<double> fit_max;
  /// An outside value of the trigger efficiency: a constraint, or fixed if its error is 0.
  std::optional<Estimate> epsilon;
  /// The classes' borders in per cent, from 0.
  std::vector<double> edges{0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100};
  int degree = default_degree;
  std::optional<double> energy_scale;
  double guard = Kernel{}.guard;
  Progress progress;

  /// Throws `InputError`, naming the option, if one is out of range.
  void check() const;
};

/// Fits the model to the data and divides it into classes. Throws `InputError` if the inputs
/// cannot be used, and `FitError` if the fit does not converge.
Calibration calibrate(const std::vector<Simulation>& simulations, const RecordedData& data,
                      const FitOptions& options);

}  // namespace centmon
