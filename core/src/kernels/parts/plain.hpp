#pragma once

// What the kernels' reference versions are made of, straight from Boost.Math.

#include "centmon/core/observable.hpp"

namespace centmon::plain {

/// A Gamma distribution's probability of `width` about `centre`, or of everything up to there if
/// `open_below`.
double gamma_cell(double mean, double variance, double centre, double width, bool open_below);
double gamma_cell(double mean, double variance, Interval cell);

/// A cell's edges on the standard normal scale.
Interval gamma_scores(double mean, double variance, Interval cell);
Interval normal_scores(double mean, double variance, double low, double high);

/// The standard normal distribution's integral between scores, in one dimension and in two.
double normal_between(Interval z);
double normal_rectangle(Interval x, Interval y, double correlation);

}  // namespace centmon::plain
