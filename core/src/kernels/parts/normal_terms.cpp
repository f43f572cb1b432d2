#include "kernels/parts/normal_terms.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/kernel.hpp"

namespace centmon {
namespace {

using Block = NormalTerms<double>::Block;

/// In standard deviations. The series that integrates such a part is good to 0.02% of the mass.
constexpr double widest_part = 0.6;
/// `Bounds` have a multiple of this many entries, which no vector exceeds.
constexpr std::size_t bounds_padding = 16;

void widen(Interval& range, double centre, double reach) {
  range = {std::min(range.low, centre - reach), std::max(range.high, centre + reach)};
}

Block block_of(const std::array<RootNormal, nodes_per_block>& component, bool has_energy) {
  static const std::array log_floors{std::log(negligible_for_bins),
                                     std::log(negligible_probability)};
  constexpr Interval nowhere{HUGE_VAL, -HUGE_VAL};
  const Box empty{nowhere, has_energy ? nowhere : Interval{0, 1}};
  Block block{.boxes = {empty, empty}};
  for (std::size_t i = 0; i < nodes_per_block; ++i) {
    const RootNormal& c = component[i];
    const double log_weight = std::log(std::max(c.weight, 1e-200));
    block.mean_x[i] = c.mean_n;
    block.precision_xx[i] = 1 / c.variance_n;
    double volume = 2 * std::numbers::pi * c.variance_n;
    if (has_energy) {
      block.mean_y[i] = c.mean_e;
      block.precision_xx[i] = c.variance_e / c.determinant();
      block.precision_xy[i] = -c.covariance / c.determinant();
      block.precision_yy[i] = c.variance_n / c.determinant();
      volume = 4 * std::numbers::pi * std::numbers::pi * c.determinant();
    }
    block.log_peak[i] = log_weight - std::log(volume) / 2;
    for (std::size_t tails = 0; tails < log_floors.size(); ++tails) {
      const double depth = 2 * (log_weight - log_floors[tails]);
      if (depth < 0) continue;
      widen(block.boxes[tails].x, c.mean_n, std::sqrt(depth * c.variance_n));
      if (has_energy) widen(block.boxes[tails].y, c.mean_e, std::sqrt(depth * c.variance_e));
    }
  }
  block.step_x = widest_part / std::sqrt(std::ranges::max(block.precision_xx));
  block.step_y = has_energy ? widest_part / std::sqrt(std::ranges::max(block.precision_yy)) : 1;
  return block;
}

Block mirrored(Block block, NormalTerms<double>::Lanes Block::* mean, Interval Box::* axis) {
  for (double& value : block.*mean) value = -value;
  for (double& value : block.precision_xy) value = -value;
  for (Box& box : block.boxes) box.*axis = {-(box.*axis).high, -(box.*axis).low};
  return block;
}

template <typename Real, typename Other>
std::vector<typename NormalTerms<Real>::Block> converted(const NormalTerms<Other>& terms) {
  const auto lanes = [](const auto& from) {
    typename NormalTerms<Real>::Lanes to{};
    std::ranges::transform(from, to.begin(), [](Other value) { return static_cast<Real>(value); });
    return to;
  };
  std::vector<typename NormalTerms<Real>::Block> blocks;
  blocks.reserve(terms.blocks.size());
  for (const auto& b : terms.blocks) {
    blocks.push_back({lanes(b.log_peak), lanes(b.mean_x), lanes(b.mean_y), lanes(b.precision_xx),
                      lanes(b.precision_xy), lanes(b.precision_yy), b.boxes, b.step_x, b.step_y,
                      b.first_node});
  }
  return blocks;
}

}  // namespace

void add_folded_blocks(const std::array<RootNormal, nodes_per_block>& component,
                       std::size_t first_node, bool has_energy, std::vector<Block>& blocks) {
  if (std::ranges::max(component, {}, &RootNormal::weight).weight < negligible_probability) return;
  Block block = block_of(component, has_energy);
  block.first_node = first_node;
  for (const Block& image : {block, mirrored(block, &Block::mean_x, &Box::x)}) {
    const Box& box = image.boxes.back();
    if (!(box.x.high > 0)) continue;
    if (box.y.high > 0) blocks.push_back(image);
    if (box.y.low < 0) blocks.push_back(mirrored(image, &Block::mean_y, &Box::y));
  }
}

template <typename Real>
NormalTerms<Real>::NormalTerms(std::vector<Block> made) : blocks(std::move(made)) {
  const std::size_t size = (blocks.size() / bounds_padding + 1) * bounds_padding;
  for (std::size_t tails = 0; tails < bounds.size(); ++tails) {
    Bounds& to = bounds[tails];
    to.low_x = to.high_x = to.low_y = to.high_y = std::vector<float>(size, NAN);
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      const Box& box = blocks[i].boxes[tails];
      to.low_x[i] = static_cast<float>(box.x.low);
      to.high_x[i] = static_cast<float>(box.x.high);
      to.low_y[i] = static_cast<float>(box.y.low);
      to.high_y[i] = static_cast<float>(box.y.high);
    }
  }
}

template <typename Real>
template <typename Other>
NormalTerms<Real>::NormalTerms(const NormalTerms<Other>& other)
    : NormalTerms(converted<Real>(other)) {}

template struct NormalTerms<double>;
template NormalTerms<float>::NormalTerms(const NormalTerms<double>&);

}  // namespace centmon
