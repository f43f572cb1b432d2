#pragma once

#include <functional>
#include <string>
#include <vector>

#include "centmon/offline/calibrate.hpp"

namespace centmon {

/// A way to describe the data with a few unknowns. They are scaled so that a change of 1 is large.
struct Method {
  using Unknowns = std::vector<double>;

  std::vector<std::string> names;  ///< Of the parameters that users see; ε is not among them.
  std::function<std::vector<double>(const Unknowns&)> parameters;
  std::function<Model(const Unknowns&)> model;
  /// The share of all inelastic events in each bin.
  std::function<std::vector<double>(const Unknowns&, const Grid&)> probabilities;
  Unknowns start;
};

/// The simulation's own model: its moments, b(c_b), and the kernel that suits it.
Model simulated_model(const Simulation& simulation, const FitOptions& options);

/// The paper's method: the simulation's moments, scaled by α and widened by β.
Method scaled_method(const Model& simulated, const RecordedData& data);

/// A method, fitted above one anchor.
struct RangeFit {
  Histogram bins;
  LikelihoodFit likelihood;
  FitSummary summary;  ///< Empty if the fit failed.

  [[nodiscard]] bool converged() const { return likelihood.failure.empty(); }
  [[nodiscard]] Method::Unknowns unknowns() const {
    return {likelihood.parameters.begin(), likelihood.parameters.end() - 1};
  }
};

RangeFit fit_above(double anchor, const Method& method, const RecordedData& data,
                   const FitOptions& options);

struct AnchorScan {
  std::vector<RangeFit> fits;  ///< The converged ones, by rising anchor.
  std::size_t chosen = 0;
  bool settled = true;  ///< False if ε was still moving at the highest anchors.
};

/// Raises the anchor until ε stops moving. Throws `FitError` if no fit converges.
AnchorScan scan_anchors(Method method, const RecordedData& data, const FitOptions& options);

}  // namespace centmon
