#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "centmon/core/histogram.hpp"
#include "centmon/core/model.hpp"
#include "centmon/core/nodes.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// Calls `task` once with each index below `count`, in any order and on any threads.
using ForEach =
    std::function<void(std::size_t count, const std::function<void(std::size_t)>& task)>;

/// Probabilities of cells under a model, by vector code that is chosen for the processor at run
/// time. Const and thread-safe. `reference_joint` computes the same the slow, plain way.
///
/// A cell is turned with the kernel's axes about its centre, which is accurate while the cell is
/// narrow beside the kernel or the angle is small. `bin_probabilities` cuts wide bins up first.
class Mixture {
 public:
  /// `single` is faster with the rotated and the mixture kernel. It has four or five digits and
  /// drops what is under 1e-17, so it serves sums and not derivatives.
  enum class Precision : std::uint8_t { full, single };

  explicit Mixture(const Model& model, Precision precision = Precision::full);

  /// P(cell and c_b in the node), for each node. With one observable `e` is ignored.
  [[nodiscard]] NodeValues joint(Interval n, Interval e) const;

  /// Where a cell lies on the standard normal scale that a copula couples, for each node.
  struct Scores {
    NodeValues mean;
    NodeValues sharpness;  ///< 1 less the score's variance within the cell.
    NodeValues top;
  };

  /// What `joint` needs to know of one observable's cell. A grid's rows and columns share these.
  /// The mixture kernel needs only the cell, and leaves the rest empty.
  struct Margin {
    Interval cell;
    NodeValues probability{};
    std::optional<Scores> scores;  ///< Absent with the rotated kernel.
    NodeFloats rounded{};
  };
  [[nodiscard]] Margin hits_margin(Interval n) const;
  [[nodiscard]] Margin energy_margin(Interval e) const;
  [[nodiscard]] NodeValues joint(const Margin& n, const Margin& e) const;

  /// Fills `joint` over its sum, in single precision, and returns that sum. It returns 0, and fills
  /// nothing, without `has_quick_posterior`, or for a cell that the kernel cannot do so.
  float quick_posterior(Interval n, Interval e, const NodeFloats& rounded_n,
                        const NodeFloats& rounded_e, float* posterior) const noexcept;
  [[nodiscard]] bool has_quick_posterior() const noexcept;

  using Visitor = std::function<void(std::size_t column, std::size_t row, const NodeValues& joint)>;

  /// `joint` for every pair of a column and a row, faster than one by one.
  void scan(const std::vector<Interval>& columns, const std::vector<Interval>& rows,
            const Visitor& visit) const;
  void scan(const Grid& cells, const Visitor& visit) const;

  /// Each bin's marginal probability for an inelastic event: Idrisov et al., equation (9).
  [[nodiscard]] std::vector<double> bin_probabilities(const Grid& bins) const;

  /// `bin_probabilities`, with wide bins cut up for a kernel as wide as `noise` says. A fit holds
  /// `noise` fixed, so that its likelihood does not jump when a bin gains a cut. The result is
  /// the same however `for_each` shares out the work.
  [[nodiscard]] std::vector<double> bin_probabilities(const Grid& bins, const Moments& noise,
                                                      const ForEach& for_each = {}) const;

 private:
  struct Constants;
  std::shared_ptr<const Constants> constants_;
};

/// The name of the instruction set that the vector code uses here, such as "AVX2".
const char* vector_instruction_set();

/// Bins of whole cells that cover the whole model, fine enough to stand for single events. They
/// are one cell wide near zero, where the density is steep, and include all edges of `coarse`.
Grid integration_grid(const Model& model, const Observable& hits, const Observable& energy,
                      const Grid& coarse);

/// Values of hits and energy above which the model has practically no events.
struct ModelReach {
  double n_hits = 0;
  double e_sp = 0;

  static ModelReach of(const Model& model);
};

}  // namespace centmon
