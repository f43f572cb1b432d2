#pragma once

// What the events say of the detectors with no fit, by comparison with the calibration's own data.
// A fit takes any fault for a change of its parameters, and so would blame the wrong part.

#include <cmath>

#include "analysis/model_map.hpp"

namespace centmon {

/// A deviation, and its statistical error.
struct Deviation {
  double value = NAN;
  double error = 0;
};

/// Events that pile up at the top of a spectrum.
struct Saturation {
  Deviation share;
  double at = 0;
};

struct Diagnosis {
  /// The fractions of the events in the lowest bin of the hits, and of the energy, beyond the
  /// usual.
  Deviation without_hits;
  Deviation without_energy;
  Saturation of_hits;
  Saturation of_energy;
  /// How much of its usual dependence on the hits the energy has lost.
  Deviation decorrelation;
  /// Each detector's gain from its own spectrum alone: of two quantiles, the one that moved less.
  Gains own_drift;
};

/// Pearson's χ² of a part of the plane, and its share of misplaced events.
struct Misfit {
  double chi2 = 0;
  int ndf = 0;
  double misplaced_share = 0;
};

class Diagnostician {
 public:
  Diagnostician(const Calibration& calibration, const ModelMap& map);

  /// Also takes the events without a signal out of `data`, if they are `significance` standard
  /// deviations too many, and some others are left.
  Diagnosis examine(Histogram& data, double significance) const;

  /// Where the trigger is not fully efficient there is no fit. There, this compares the energy at
  /// given hits, which the trigger hardly changes, with that of the calibration's data. The share
  /// is of all events.
  [[nodiscard]] Misfit misfit_outside_fit(const Histogram& data, Gains drift) const;

 private:
  struct Spectrum {
    std::vector<double> edges;
    std::vector<double> counts;
    /// The model's share in the lowest bin, over that in the next few.
    double model_ratio = 0;
    /// Σw² / Σw of the counts.
    double weight = 1;

    [[nodiscard]] Deviation lowest_bin_excess(const std::vector<double>& seen) const;
    /// Beyond that of the calibration's data.
    [[nodiscard]] Saturation saturation(const std::vector<double>& seen) const;
    [[nodiscard]] double drift(const std::vector<double>& seen, double lower_quantile) const;
  };

  const Calibration* calibration_;
  Spectrum hits_;
  Spectrum energy_;
  Deviation dependence_;
};

/// Of two changes, each as a factor, the one nearer to 1; 1 if they disagree in direction.
double lesser_change(double a, double b);

}  // namespace centmon
