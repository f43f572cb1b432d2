// Highway compiles this file once for each instruction set, and picks one at run time.
#include <algorithm>
#include <array>
#include <span>
#include <type_traits>

#include "centmon/core/nodes.hpp"
#include "kernels/parts/normal_terms.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/parts/normal_integral.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace centmon::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Bounds the work for a fit's step into nonsense.
constexpr double most_parts = 48;

/// The densities' logarithms wait here, so that the exponentials are taken in one short loop,
/// whose iterations the processor overlaps.
template <typename Real>
class Integral {
 public:
  using Block = NormalTerms<Real>::Block;

  // NOLINTNEXTLINE(*-member-init): only the entries below `waiting_` are read.
  HWY_INLINE explicit Integral(Real* out) : out_(out) {}

  /// A rectangle, as the integral takes it.
  struct Part {
    Real centre_x;
    Real centre_y;
    Real variance_x;  ///< Half that of a flat distribution on it.
    Real variance_y;
    Real area;

    static Part of(Interval x, Interval y, double widest_x = HUGE_VAL, double widest_y = HUGE_VAL) {
      const auto half_variance = [](double width) {
        return static_cast<Real>(width * width * (1.0 / 24));
      };
      return {static_cast<Real>(x.centre()), static_cast<Real>(y.centre()),
              half_variance(std::min(x.width(), widest_x)),
              half_variance(std::min(y.width(), widest_y)),
              static_cast<Real>(x.width() * y.width())};
    }
  };

  /// The midpoint rule, with the second-order term of Taylor's series in the exponent.
  HWY_INLINE void add_part(const Block& block, Part part) {
    for (std::size_t i = 0; i < nodes_per_block; i += hn::Lanes(tag)) {
      const auto xx = hn::LoadU(tag, &block.precision_xx[i]);
      const auto xy = hn::LoadU(tag, &block.precision_xy[i]);
      const auto yy = hn::LoadU(tag, &block.precision_yy[i]);
      const auto dx = hn::Set(tag, part.centre_x) - hn::LoadU(tag, &block.mean_x[i]);
      const auto dy = hn::Set(tag, part.centre_y) - hn::LoadU(tag, &block.mean_y[i]);
      const auto slope_x = hn::MulAdd(xx, dx, xy * dy);
      const auto slope_y = hn::MulAdd(yy, dy, xy * dx);
      auto exponent = hn::MulAdd(hn::MulAdd(dx, slope_x, dy * slope_y), all(-0.5),
                                 hn::LoadU(tag, &block.log_peak[i]));
      exponent =
          hn::MulAdd(hn::MulSub(slope_x, slope_x, xx), hn::Set(tag, part.variance_x), exponent);
      exponent =
          hn::MulAdd(hn::MulSub(slope_y, slope_y, yy), hn::Set(tag, part.variance_y), exponent);
      hn::Store(hn::Max(exponent, all(least_exponent)), tag,
                &exponents_[waiting_ * nodes_per_block + i]);
    }
    areas_[waiting_] = part.area;
    first_nodes_[waiting_] = block.first_node;
    if (++waiting_ == capacity) flush();
  }

  /// Parts are a whole step wide, and the last takes the rest, so that the integral is continuous
  /// in the densities' parameters.
  HWY_NOINLINE void add_in_parts(const Block& block, const Box& box, Interval x, Interval y) {
    x = {std::max(x.low, box.x.low), std::min(x.high, box.x.high)};
    y = {std::max(y.low, box.y.low), std::min(y.high, box.y.high)};
    const double step_x = std::max(x.width() / most_parts, block.step_x);
    const double step_y = std::max(y.width() / most_parts, block.step_y);
    for (int i = 0; i < most_parts && x.low + i * step_x < x.high; ++i) {
      for (int j = 0; j < most_parts && y.low + j * step_y < y.high; ++j) {
        add_part(block, Part::of({x.low + i * step_x, std::min(x.low + (i + 1) * step_x, x.high)},
                                 {y.low + j * step_y, std::min(y.low + (j + 1) * step_y, y.high)},
                                 block.step_x, block.step_y));
      }
    }
  }

  HWY_INLINE Real finish() {
    flush();
    auto sums = hn::Zero(tag);
    for (std::size_t i = 0; i < node_count; i += hn::Lanes(tag))
      sums = sums + hn::LoadU(tag, out_ + i);
    return hn::GetLane(hn::SumOfLanes(tag, sums));
  }

 private:
  static constexpr hn::CappedTag<Real, nodes_per_block> tag{};
  static constexpr std::size_t capacity = 64;
  /// Keeps later products clear of subnormal numbers, which are slow.
  static constexpr double least_exponent = std::is_same_v<Real, float> ? -55 : -200;

  static HWY_INLINE auto all(double value) { return hn::Set(tag, static_cast<Real>(value)); }

  HWY_NOINLINE void flush() {
    const hn::CappedTag<Real, 2 * nodes_per_block> wide;
    const std::size_t count = waiting_ * nodes_per_block;
    std::fill_n(&exponents_[count], nodes_per_block, Real{0});
    for (std::size_t i = 0; i < count; i += hn::Lanes(wide)) {
      hn::Store(hn::Exp(wide, hn::Load(wide, &exponents_[i])), wide, &exponents_[i]);
    }
    for (std::size_t part = 0; part < waiting_; ++part) {
      for (std::size_t i = 0; i < nodes_per_block; i += hn::Lanes(tag)) {
        Real* const to = out_ + first_nodes_[part] + i;
        hn::StoreU(hn::MulAdd(hn::Load(tag, &exponents_[part * nodes_per_block + i]),
                              hn::Set(tag, areas_[part]), hn::LoadU(tag, to)),
                   tag, to);
      }
    }
    waiting_ = 0;
  }

  alignas(64) std::array<Real, (capacity + 1) * nodes_per_block> exponents_;
  std::array<Real, capacity> areas_;
  std::array<std::size_t, capacity> first_nodes_;
  std::size_t waiting_ = 0;
  Real* out_;
};

/// The blocks are searched this many at a time.
constexpr std::size_t searched = 512;
using BlockNumbers = std::array<std::int32_t, searched>;

/// Lists the blocks from `start` on whose boxes meet the rectangle, and returns how many there are.
/// It has no branch on them, which could not be predicted.
template <typename Bounds>
HWY_INLINE std::size_t find_blocks(const Bounds& bounds, std::size_t start, Interval x, Interval y,
                                   BlockNumbers& found) {
  const hn::CappedTag<float, 16> floats;
  const hn::RebindToSigned<decltype(floats)> integers;
  const std::size_t end = std::min(bounds.low_x.size(), start + searched);
  auto numbers = hn::Iota(integers, static_cast<std::int32_t>(start));
  std::size_t count = 0;
  for (std::size_t first = start; first < end; first += hn::Lanes(floats)) {
    const auto overlap = [&](const float* low, const float* high, Interval range) HWY_ATTR {
      return hn::And(
          hn::LoadU(floats, low + first) < hn::Set(floats, static_cast<float>(range.high)),
          hn::LoadU(floats, high + first) > hn::Set(floats, static_cast<float>(range.low)));
    };
    const auto meets =
        hn::RebindMask(integers, hn::And(overlap(bounds.low_x.data(), bounds.high_x.data(), x),
                                         overlap(bounds.low_y.data(), bounds.high_y.data(), y)));
    hn::StoreU(hn::Compress(numbers, meets), integers, &found[count]);
    count += hn::CountTrue(integers, meets);
    numbers = numbers + hn::Set(integers, static_cast<std::int32_t>(hn::Lanes(integers)));
  }
  return count;
}

template <typename Real>
HWY_INLINE Real integrate_terms(const NormalTerms<Real>& terms, Tails tails, Interval x, Interval y,
                                Real* out) {
  const auto which = static_cast<std::size_t>(tails);
  Integral<Real> integral(out);
  const auto whole = Integral<Real>::Part::of(x, y);
  const auto* const blocks = terms.blocks.data();
  BlockNumbers found;  // NOLINT(*-member-init): only what was found is read.
  for (std::size_t start = 0; start < terms.blocks.size(); start += searched) {
    const std::size_t count = find_blocks(terms.bounds[which], start, x, y, found);
    for (const std::int32_t number : std::span(found.data(), count)) {
      const auto& block = blocks[number];
      if (HWY_LIKELY(x.width() <= block.step_x && y.width() <= block.step_y)) {
        integral.add_part(block, whole);
      } else {
        integral.add_in_parts(block, block.boxes[which], x, y);
      }
    }
  }
  return integral.finish();
}

double in_double(const NormalTerms<double>& terms, Tails tails, Interval x, Interval y,
                 double* out) {
  return integrate_terms(terms, tails, x, y, out);
}

float in_single(const NormalTerms<float>& terms, Tails tails, Interval x, Interval y, float* out) {
  return integrate_terms(terms, tails, x, y, out);
}

}  // namespace
}  // namespace centmon::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace centmon {

HWY_EXPORT(in_double);
HWY_EXPORT(in_single);

double integrate(const NormalTerms<double>& terms, Tails tails, Interval x, Interval y,
                 double* out) {
  return HWY_DYNAMIC_DISPATCH(in_double)(terms, tails, x, y, out);
}

float integrate(const NormalTerms<float>& terms, Tails tails, Interval x, Interval y, float* out) {
  return HWY_DYNAMIC_DISPATCH(in_single)(terms, tails, x, y, out);
}

}  // namespace centmon
#endif
