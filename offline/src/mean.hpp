#pragma once

#include <cmath>

namespace centmon {

/// A weighted mean. Of nothing it is NaN.
class Mean {
 public:
  void add(double value, double weight) {
    weight_ += weight;
    weight_squares_ += weight * weight;
    sum_ += weight * value;
    squares_ += weight * value * value;
  }
  [[nodiscard]] double weight() const { return weight_; }
  [[nodiscard]] double variance_per_count() const { return weight_squares_ / weight_; }
  [[nodiscard]] double value() const { return sum_ / weight_; }
  [[nodiscard]] double rms() const { return std::sqrt(squares_ / weight_); }
  [[nodiscard]] double sigma() const {
    return std::sqrt(std::abs(squares_ / weight_ - value() * value()));
  }
  [[nodiscard]] double error() const { return sigma() * std::sqrt(weight_squares_) / weight_; }

 private:
  double weight_ = 0;
  double weight_squares_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

}  // namespace centmon
