#pragma once

#include <algorithm>
#include <cmath>
#include <string>

namespace [[gnu::visibility("default")]] centmon {

/// A range of one observable. One that starts at or below zero also takes all that a model puts
/// below zero, as a detector does that reports nothing negative.
struct Interval {
  double low = 0;
  double high = 0;

  [[nodiscard]] double centre() const { return (low + high) / 2; }
  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] bool open_below() const { return low <= 0; }
};

/// A measured quantity, and the cells into which it is cut.
///
/// Hits come in steps and are often exactly zero, where a Gamma density can be infinite. An event's
/// likelihood is therefore the probability of its cell, and cell edges lie between the steps.
struct Observable {
  std::string title;
  std::string unit;
  double step = 0;  ///< The spacing of the data's values; 0 if they are continuous.
  double low = 0;   ///< The lower edge of the first cell; never above zero.
  double cell = 1;  ///< The width of a cell: a whole number of steps.

  [[nodiscard]] double edge(double index) const { return low + index * cell; }
  [[nodiscard]] Interval cell_at(double index) const { return {edge(index), edge(index + 1)}; }
  [[nodiscard]] double index_of(double value) const {
    return std::max(0.0, std::floor((value - low) / cell));
  }
  [[nodiscard]] Interval cell_of(double value) const { return cell_at(index_of(value)); }
};

}  // namespace centmon
