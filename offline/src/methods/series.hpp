#pragma once

#include <vector>

#include "centmon/core/model.hpp"

namespace centmon {

/// The Chebyshev series closest to the points (c_b, y), by weighted least squares.
Chebyshev fit_series(const std::vector<double>& c_b, const std::vector<double>& y,
                     const std::vector<double>& weight, int degree);

}  // namespace centmon
