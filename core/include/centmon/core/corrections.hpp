#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "centmon/core/histogram.hpp"
#include "centmon/core/likelihood_fit.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// The observables' gains against a further column.
struct GainCurve {
  /// What is left of the gain, after all corrections, in the events near `x`.
  struct Residual {
    double x = 0;
    Estimate gain_n;
    Estimate gain_e;
  };

  std::string column;
  /// The gains are given at equal steps from `low` to `high`, and keep their end values outside.
  double low = 0;
  double high = 1;
  std::vector<double> gain_n;
  std::vector<double> gain_e;
  std::vector<Residual> residuals;
};

struct RunConstants {
  std::uint32_t run = 0;
  double events = 0;
  Estimate gain_n{1, 0};
  Estimate gain_e{1, 0};
  Estimate epsilon;
  bool borrowed = false;  ///< It could not be fitted, and has its neighbours' gains.
};

/// What happens to an event before it is classified or histogrammed:
/// select, define the observables, and divide by the run's gain and by each curve's.
struct Corrections {
  /// Formulas, as in `docs/periods.md`. An empty one changes nothing.
  std::string where;
  std::string define_n_hits;
  std::string define_e_sp;
  std::vector<GainCurve> curves;
  std::vector<RunConstants> runs;  ///< By rising number.
  /// The spacing of the observables' values before they are divided; 0 if they are continuous.
  double step_n = 0;
  double step_e = 0;

  /// Of the calibration's data: the fraction that `where` kept, and the events that it did not.
  double selected_share = 1;
  Histogram removed;

  [[nodiscard]] bool has_gains() const { return !curves.empty() || !runs.empty(); }
  [[nodiscard]] bool has_formulas() const {
    return !where.empty() || !define_n_hits.empty() || !define_e_sp.empty();
  }
  [[nodiscard]] bool empty() const { return !has_gains() && !has_formulas(); }

  /// Those of `run`, or else of the nearest earlier run, or else of the first. Null without runs.
  [[nodiscard]] const RunConstants* constants_for(std::uint32_t run) const noexcept;
};

}  // namespace centmon
