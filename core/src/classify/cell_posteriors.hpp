#pragma once

#include <vector>

#include "centmon/core/calibration.hpp"
#include "centmon/core/mixture.hpp"

namespace centmon {

/// The posterior of any cell of a calibration. Const and thread-safe.
///
/// A kernel that can is evaluated in single precision, from margins that are computed once for each
/// column and row of cells. The cells that it declines, and those far outside the model, go through
/// `mixture`.
class CellPosteriors {
 public:
  /// For cells with indices up to these.
  CellPosteriors(const Calibration& calibration, int last_column, int last_row);

  /// Fills a probability for each node, and returns the cell's probability. It
  /// returns 0, and `posterior` means nothing, if only `mixture` can do this cell.
  double quickly(int column, int row, float* posterior) const noexcept;

  [[nodiscard]] const Mixture& mixture() const { return mixture_; }

 private:
  Mixture mixture_;
  Mixture quick_;
  Observable hits_;
  Observable energy_;
  std::vector<NodeFloats> columns_;
  std::vector<NodeFloats> rows_;
};

}  // namespace centmon
