#pragma once

#include "fit/method.hpp"

namespace centmon {

/// The distribution of the sums of two recorded collisions. The data hold pile-up themselves, so
/// `fraction` of it is taken out of them first.
Histogram pileup_shape(const Histogram& recorded, double fraction);

/// `method`, with the fraction of recorded events that have `shape` as a last unknown.
Method with_pileup(const Method& method, const Histogram& shape);

/// What the classifier needs to flag pile-up, from a finished fit.
Pileup describe_pileup(const Calibration& calibration, const Histogram& shape,
                       const FitOptions& options);

}  // namespace centmon
