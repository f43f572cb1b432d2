#pragma once

#include <string>
#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/core/likelihood_fit.hpp"
#include "centmon/offline/table.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// A collision whose impact parameter is known.
struct KnownEvent {
  double b = 0;
  double n_hits = 0;
  double e_sp = 0;
  double weight = 1;
  double n_part = 0;
  bool triggered = true;
};

/// Minimum-bias events, in the units of the calibration's data, and after its corrections.
struct Truth {
  std::vector<KnownEvent> events;
  bool has_trigger = false;  ///< Whether `triggered` is known.
  std::vector<std::string> warnings;
};

Truth read_truth(const std::string& path, bool with_energy, const TableOptions& options);

/// The same events once for each of `corrections`, after those. A selection or a gain whose column
/// the table lacks is left out, with a warning.
std::vector<Truth> read_truths(const std::string& path, bool with_energy,
                               const TableOptions& options,
                               const std::vector<Corrections>& corrections);

/// A calibration beside the truth. What cannot be known, such as b after a Gamma fit without a
/// cross-section, is NaN. `docs/calibration.md` describes each member under its JSON key.
struct Validation {
  /// Counts, and what the model expects, on the same bins.
  struct Comparison {
    Grid grid;
    std::vector<double> observed;
    std::vector<double> expected;
    std::vector<double> variances_per_count;  ///< Σw² / Σw of each bin; empty if it is 1.
  };

  /// One kernel, with the calibration's moments, against the events of one bin of c_b.
  struct KernelFit {
    Kernel::Type kernel = Kernel::Type::rotated_gamma;
    double chi2 = 0;
    int ndf = 0;
    std::vector<double> expected;  ///< On the bins of `CentralityBin::events`.
  };

  /// The true events in one range of c_b.
  struct CentralityBin {
    double from_percent = 0;
    double to_percent = 0;
    Moments measured;  ///< The variances are those at fixed b.
    Moments errors;    ///< Of each member of `measured`.
    Moments model;
    double phi = 0;  ///< From `measured`, with the kernel's energy scale.
    Estimate correlation;
    Estimate rotated_correlation;  ///< After the rotation by the calibration's φ.
    double rotated_covariance = 0;
    double b_bias = 0;  ///< The mean and the RMS of `b_mean - b`, in fm.
    double b_rms = 0;
    Histogram events;
    std::vector<KernelFit> kernels;
  };

  /// The calibration's polynomials at one c_b.
  struct CurvePoint {
    double percent = 0;
    double b = 0;
    Moments moments;
    double phi = 0;
  };

  struct Class {
    double from_percent = 0;
    double to_percent = 0;
    double share = 0;   ///< Of the judged events.
    double b_mean = 0;  ///< As the calibration predicts.
    double b_sigma = 0;
    Estimate true_b_mean;  ///< Of the events that were put in the class.
    double true_b_sigma = 0;
    double ideal_b_mean = 0;  ///< Of the class with these percentages, cut on b itself.
    double n_part = 0;
    double true_n_part = 0;
    Comparison b_distribution;  ///< P(b); each side sums to 1.
    bool extrapolated = false;
    Uncertainty b_mean_uncertainty;
  };

  std::string name;  ///< For the tables; the caller sets it.
  std::string calibration_id;
  std::string description;  ///< The method, observables, kernel and classes.
  bool has_energy = false;
  FitSummary fit;
  double true_epsilon = 0;

  /// The judged events are all of the truth, or its triggered ones for classes of recorded events.
  double events = 0;
  double classified_share = 0;
  double true_class_share = 0;
  double b_bias = 0;
  double b_rms = 0;
  double centrality_rms = 0;  ///< In per cent.
  double coverage = 0;        ///< How often the 68% interval holds the true b.
  double triggered_coverage = 0;
  double largest_class_deviation = 0;  ///< Of `b_mean` from `true_b_mean`, as a share of it.

  std::vector<Class> classes;
  /// `confusion[i][j]` is the fraction of true class i that was put in class j.
  std::vector<std::vector<double>> confusion;
  std::vector<CentralityBin> slices;
  using Slice = CentralityBin;  ///< Its name in the first release.
  std::vector<CurvePoint> curves;

  /// The calibration's own data against its fit. `e_edges` of the projections are empty.
  Comparison plane;
  Comparison hits;
  Comparison energy;
  Comparison energy_above_anchor;
  Comparison energy_below_anchor;

  std::vector<std::string> warnings;
};

/// Throws `InputError` if the truth has too few events. 0 threads means all cores.
Validation validate(const Calibration& calibration, const Truth& truth, int threads = 0);

/// What `centmon validate` prints for one calibration.
std::string validation_text(const Validation& validation);
std::string validation_json(const Validation& validation);

/// What it prints for several: one table, or an object that lists each one's JSON.
std::string comparison_text(const std::vector<Validation>& validations);
std::string comparison_json(const std::vector<Validation>& validations);

}  // namespace centmon
