#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace [[gnu::visibility("default")]] centmon {

/// A value with its standard deviation.
struct Estimate {
  double value = 0;
  double error = 0;
};

/// Counts in the bins where the trigger is fully efficient, and a model of all inelastic events.
/// The fit finds the model's parameters and ε, the recorded fraction of the total that they imply.
struct LikelihoodProblem {
  std::vector<double> counts;
  double recorded = 0;  ///< All recorded events, in the bins or not.
  /// Σw² / Σw of weighted events: the variance of a count over the count.
  double variance_per_count = 1;

  /// Each bin's probability for an inelastic event, for the given parameters.
  std::function<std::vector<double>(const std::vector<double>&)> probabilities;
  /// Where to start. Parameters are scaled so that a change of 1 is a large one.
  std::vector<double> start;
  double derivative_step = 1e-4;

  /// An outside value of ε: a constraint, or fixed if its error is 0.
  std::optional<Estimate> epsilon;
  /// Optional: the fraction of the recorded events in each bin that are no single collision.
  std::function<std::vector<double>(const std::vector<double>&)> background;
  int max_evaluations = 100;

  /// Optional: Σw² / Σw of each bin. `variance_per_count` is then that of all recorded events.
  std::vector<double> bin_variances_per_count;
  /// Optional: for each parameter the width of a Gaussian prior about 0, or infinity for none.
  std::vector<double> prior_widths;
  /// The fit ends when a step lowers the deviance by less than this fraction of it.
  double tolerance = 1e-7;
};

struct LikelihoodFit {
  /// Empty if the fit converged. Otherwise it says why not, and the other members mean nothing.
  std::string failure;
  std::vector<double> parameters;  ///< The model's, then ε.
  /// Of `parameters`, row by row. The recorded count is given, so the counts are multinomial.
  std::vector<double> covariance;
  std::vector<double> expected;  ///< Per bin.
  /// For each of `parameters`, how far one more count in each bin would move it.
  std::vector<std::vector<double>> sensitivity;
  /// ln P(counts | priors) in Laplace's approximation, up to a constant. It compares fits that
  /// differ only in the widths of their priors (MacKay, Neural Computation 4 (1992) 415).
  double log_evidence = 0;

  [[nodiscard]] Estimate estimate(std::size_t index) const;
  [[nodiscard]] Estimate epsilon() const { return estimate(parameters.size() - 1); }
};

/// Maximises the binned Poisson likelihood (Baker and Cousins, NIM 221 (1984) 437), by
/// Levenberg-Marquardt; with one observable the model is equation (14) of Idrisov et al. Wild
/// events, in bins where the model has none, do not pull the result.
LikelihoodFit fit_likelihood(const LikelihoodProblem& problem);

/// How well expected counts describe observed ones.
struct Agreement {
  double chi2 = 0;  ///< Pearson's; bins that expect under five events are pooled.
  int bins = 0;     ///< After pooling.
  /// The fraction of events that would have to move: the total variation distance, less its noise.
  /// Unlike χ² it does not grow with the number of events.
  double misplaced_share = 0;

  static Agreement of(const std::vector<double>& observed, const std::vector<double>& expected,
                      double variance_per_count = 1);
  static Agreement of_weighted(const std::vector<double>& observed,
                               const std::vector<double>& expected,
                               const std::vector<double>& variances_per_count);
};

}  // namespace centmon
