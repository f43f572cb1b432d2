#pragma once

// What the events of a minimum-bias reference trigger say of the selected one.

#include <optional>
#include <vector>

#include "fit/method.hpp"

namespace centmon {

/// The fraction of the reference's events in which the trigger fired, with its binomial error.
/// Throws `InputError` if they are too few.
Estimate mask_efficiency(const std::vector<MaskCount>& masks);

struct TurnOnFit {
  TriggerCurve curve;
  /// Changes of the curve by one standard deviation, which are independent of each other.
  std::vector<TriggerCurve> errors;

  /// Absent if the masks show no turn-on.
  static std::optional<TurnOnFit> of(const std::vector<MaskCount>& masks);

  /// The hits at which the efficiency is this many standard deviations up its normal curve.
  [[nodiscard]] double hits_at(double sigmas) const;
};

/// `method` behind the trigger. The curve's errors become unknowns with priors.
Method with_turn_on(const Method& method, const TurnOnFit& turn_on);

}  // namespace centmon
