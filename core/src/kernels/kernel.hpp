#pragma once

// A kernel is one file of this folder, and one line of the list in `kernel.cpp`.

#include <memory>
#include <numeric>

#include "centmon/core/mixture.hpp"

namespace centmon {

/// What single precision leaves out. Its square is still a normal float; subnormal ones are slow.
inline constexpr double negligible_probability = 1e-17;
/// A bin's probability need not be known as far into the tails as an event's.
inline constexpr double negligible_for_bins = 1e-11;

/// P(cell and c_b in the node) of one model, for all nodes at once. Const and thread-safe. The
/// members are those of `Mixture`.
class NodeKernel {
 public:
  using Margin = Mixture::Margin;

  NodeKernel() = default;
  NodeKernel(const NodeKernel&) = delete;
  NodeKernel& operator=(const NodeKernel&) = delete;
  virtual ~NodeKernel() = default;

  /// Each gets a margin whose cell is set, and adds what `joint` needs.
  virtual void fill_hits_margin(Margin& margin) const = 0;
  virtual void fill_energy_margin(Margin& margin) const = 0;
  [[nodiscard]] virtual NodeValues joint(const Margin& n, const Margin& e) const = 0;

  /// `joint`, through `quick_posterior` where that serves.
  [[nodiscard]] NodeValues quickest_joint(const Margin& n, const Margin& e) const;

  /// The sum of `joint`, which may leave out terms under `negligible_for_bins`.
  [[nodiscard]] virtual double bin_probability(const Margin& n, const Margin& e) const {
    const NodeValues values = quickest_joint(n, e);
    return std::reduce(values.begin(), values.end());
  }
  /// Whether `joint` holds for cells of any width, so that no bin needs cutting up.
  [[nodiscard]] virtual bool integrates_wide_cells() const { return false; }

  [[nodiscard]] virtual bool has_quick_posterior() const noexcept { return false; }
  /// Returns a negative number for a cell that it leaves to `joint`.
  virtual float quick_posterior(Interval /*n*/, Interval /*e*/, const NodeFloats& /*rounded_n*/,
                                const NodeFloats& /*rounded_e*/,
                                float* /*posterior*/) const noexcept {
    return -1;
  }
};

struct KernelDefinition {
  Kernel::Type type;
  const char* name;
  std::unique_ptr<const NodeKernel> (*make)(const Model& model, Mixture::Precision precision);
  /// P(cell | c_b) for each node, straight from the formulas, for the tests to compare with.
  NodeValues (*reference)(const Model& model, Interval n, Interval e);
};

const KernelDefinition& definition_of(Kernel::Type type) noexcept;

/// `function` at each node's c_b.
template <typename Function>
NodeValues at_nodes(Function function) {
  NodeValues values{};
  for (std::size_t i = 0; i < node_count; ++i) values[i] = function(Nodes::get().c_b[i]);
  return values;
}

}  // namespace centmon
