// Highway compiles this file once for each instruction set, and picks one at run time.
#include "kernels/parts/gamma_axes.hpp"

#include <span>

#include "centmon/core/mixture.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/parts/gamma_axes.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace centmon::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
using Vector = hn::Vec<Tag>;
constexpr Tag tag;

HWY_INLINE Vector all(double value) { return hn::Set(tag, value); }
HWY_INLINE Vector load(const NodeValues& values, std::size_t i) {
  return hn::LoadU(tag, values.data() + i);
}

/// ln(z^k e^-z / Γ(k)) at z = k * ratio, written about its peak so that a large k loses no digits.
template <typename V>
HWY_INLINE V log_scaled_density(V ratio, V k, V log_peak) {
  const hn::DFromV<V> d;
  return hn::MulAdd(k, hn::Log(d, ratio) + (hn::Set(d, 1) - ratio), log_peak);
}

/// The floor keeps later products clear of subnormal numbers, which are slow.
HWY_INLINE Vector exponential(Vector exponent) {
  return hn::Exp(tag, hn::Max(exponent, all(-200)));
}

/// The distribution function, by its power series.
Vector distribution(Vector at, Vector k, Vector log_peak, Vector far_tail) {
  const auto inside = hn::And(at > all(0), at < far_tail);
  const Vector beyond = hn::IfThenElseZero(at >= far_tail, all(1));
  if (hn::AllFalse(tag, inside)) return beyond;
  const Vector z = hn::IfThenElse(inside, at, all(1e-9));
  Vector term = all(1) / k;
  Vector sum = term;
  Vector divisor = k;
  while (!hn::AllFalse(tag, term > sum * all(1e-12))) {
    divisor = divisor + all(1);
    term = term * (z / divisor);
    sum = sum + term;
  }
  return hn::IfThenElse(inside, sum * exponential(log_scaled_density(z / k, k, log_peak)), beyond);
}

/// A cell along one axis, for a vector of nodes.
struct Span {
  Vector z;
  Vector half;  ///< Negative on a reflected axis.
  Vector width;
  Vector k;
  Vector log_peak;
  bool open_below;
};

HWY_INLINE Span span_of(const GammaAxis& axis, std::size_t i, double n, double e, Interval cell) {
  const Vector half = load(axis.stretch, i) * all(cell.width() / 2);
  return {hn::MulAdd(load(axis.per_hit, i), all(n), load(axis.per_energy, i) * all(e)),
          half,
          hn::Abs(half + half),
          load(axis.shape, i),
          load(axis.log_peak, i),
          cell.open_below()};
}

/// Where the density changes slowly across the cell.
HWY_INLINE auto is_narrow(const Span& s) {
  return hn::And(s.z > all(3) * s.width, s.width * s.width < s.k);
}

/// A narrow cell's probability over the scaled density: the Taylor series, to fourth order. `u` is
/// the cell's width over its position.
template <typename V>
HWY_INLINE V narrow_factor(V u, V width, V k) {
  const auto number = [](hn::TFromV<V> value) HWY_ATTR { return hn::Set(hn::DFromV<V>(), value); };
  const V power = (k - number(1)) * u;
  const V slope = power - width;
  const V bend = power * u;
  const V slope2 = slope * slope;
  const V curve = hn::MulAdd(u, hn::MulSub(number(8), slope, number(6) * u), number(3) * bend);
  const V fourth = hn::MulAdd(bend, curve, slope2 * hn::NegMulAdd(number(6), bend, slope2));
  return u * hn::MulAdd(hn::MulAdd(fourth, number(1.0 / 80), slope2 - bend), number(1.0 / 24),
                        number(1));
}

Vector cell_probability(const Span& s, Vector far_tail) {
  if (s.open_below) {
    const Vector below = distribution(s.z + s.half, s.k, s.log_peak, far_tail);
    return hn::IfThenElse(s.half < all(0), all(1) - below, below);
  }
  const auto narrow = is_narrow(s);
  Vector result = all(0);
  if (!hn::AllFalse(tag, narrow)) {
    const Vector z = hn::IfThenElse(narrow, s.z, s.k);
    result = exponential(log_scaled_density(z / s.k, s.k, s.log_peak)) *
             narrow_factor(s.width / z, s.width, s.k);
    if (hn::AllTrue(tag, narrow)) return result;
  }
  const Vector upper =
      distribution(hn::IfThenZeroElse(narrow, s.z + s.half), s.k, s.log_peak, far_tail);
  const Vector lower =
      distribution(hn::IfThenZeroElse(narrow, s.z - s.half), s.k, s.log_peak, far_tail);
  return hn::IfThenElse(narrow, result, hn::Abs(upper - lower));
}

void margin(const GammaAxis& axis, Interval cell, NodeValues& out) {
  for (std::size_t i = 0; i < node_count; i += hn::Lanes(tag)) {
    const Span span = span_of(axis, i, cell.centre(), cell.centre(), cell);
    hn::StoreU(cell_probability(span, load(axis.far_tail, i)), tag, &out[i]);
  }
}

/// In passes over short arrays: each pass's iterations are independent and short, so the processor
/// overlaps them, where one long chain of logarithms and exponentials would wait on itself.
void rotated(const RotatedAxes& axes, Interval n, Interval e, const NodeValues& margin_n,
             const NodeValues& margin_e, NodeValues& out) {
  // NOLINTBEGIN(*-member-init): only entries that the first pass wrote are read.
  std::array<std::size_t, node_count> plain;
  NodeValues ratio_1;
  NodeValues ratio_2;
  NodeValues factor;
  // NOLINTEND(*-member-init)
  std::size_t plain_count = 0;
  const NodeValues& prior = Nodes::get().prior;
  for (std::size_t i = 0; i < node_count; i += hn::Lanes(tag)) {
    const Vector hits = load(margin_n, i);
    const Vector weight = all(1 - axes.guard) * load(prior, i);
    Vector result = all(axes.guard) * load(prior, i) * hits * load(margin_e, i);
    // Nodes that are nine standard deviations away in either observable add nothing.
    if (!hn::AllTrue(tag, hn::Min(hits, load(margin_e, i)) < all(1e-20))) {
      const Span a = span_of(axes.first, i, n.centre(), e.centre(), n);
      const Span b = span_of(axes.second, i, n.centre(), e.centre(), e);
      if (!a.open_below && !b.open_below && hn::AllTrue(tag, hn::And(is_narrow(a), is_narrow(b)))) {
        plain[plain_count++] = i;
        hn::StoreU(a.z / a.k, tag, &ratio_1[i]);
        hn::StoreU(b.z / b.k, tag, &ratio_2[i]);
        hn::StoreU(weight * narrow_factor(a.width / a.z, a.width, a.k) *
                       narrow_factor(b.width / b.z, b.width, b.k),
                   tag, &factor[i]);
      } else {
        result = result + weight * cell_probability(a, load(axes.first.far_tail, i)) *
                              cell_probability(b, load(axes.second.far_tail, i));
      }
    }
    hn::StoreU(result, tag, &out[i]);
  }
  const std::span<const std::size_t> blocks(plain.data(), plain_count);
  for (const std::size_t i : blocks) {
    hn::StoreU(log_scaled_density(load(ratio_1, i), load(axes.first.shape, i),
                                  load(axes.first.log_peak, i)) +
                   log_scaled_density(load(ratio_2, i), load(axes.second.shape, i),
                                      load(axes.second.log_peak, i)),
               tag, &ratio_1[i]);
  }
  for (const std::size_t i : blocks) {
    hn::StoreU(hn::MulAdd(exponential(load(ratio_1, i)), load(factor, i), load(out, i)), tag,
               &out[i]);
  }
}

constexpr hn::CappedTag<float, 16> floats;
using Floats = hn::Vec<decltype(floats)>;

HWY_INLINE Floats load(const NodeFloats& values, std::size_t i) {
  return hn::Load(floats, &values[i]);
}

HWY_INLINE Floats quick_factor(const QuickAxis& axis, std::size_t i, Floats ratio, Floats cell) {
  const Floats width = load(axis.stretch, i) * cell;
  const Floats k = load(axis.shape, i);
  return narrow_factor(width / ratio, width * k, k);
}

/// A cell along one axis, for a vector of nodes.
struct QuickSpan {
  Floats ratio;
  hn::Mask<decltype(floats)> alive;
  hn::Mask<decltype(floats)> narrow;
};

HWY_INLINE QuickSpan quick_span(const QuickAxis& axis, std::size_t i, Floats n, Floats e,
                                Floats cell) {
  const Floats ratio = hn::MulAdd(load(axis.per_hit, i), n, load(axis.per_energy, i) * e);
  const Floats half = load(axis.stretch, i) * (cell * hn::Set(floats, 0.5F));
  return {ratio, hn::And(ratio + half > load(axis.lowest, i), ratio - half < load(axis.highest, i)),
          hn::And(ratio > half * hn::Set(floats, 3),
                  half * half * load(axis.shape, i) < hn::Set(floats, 0.25F))};
}

/// Adds the rotated term, in double precision, of the nodes from `first` on whose `wanted` is not
/// 0.
HWY_NOINLINE void add_exactly(const QuickAxes& axes, Interval n, Interval e, std::size_t first,
                              Floats wanted, float* out) {
  NodeFloats weights;  // NOLINT(*-member-init): only what is stored here is read.
  hn::Store(wanted, floats, &weights[first]);
  for (std::size_t i = first; i < first + hn::Lanes(floats); i += hn::Lanes(tag)) {
    const hn::Rebind<float, Tag> narrow;
    const auto weight = hn::LoadU(narrow, &weights[i]);
    if (hn::AllTrue(narrow, weight == hn::Zero(narrow))) continue;
    const RotatedAxes& both = axes.exact;
    const Vector probability = cell_probability(span_of(both.first, i, n.centre(), e.centre(), n),
                                                load(both.first.far_tail, i)) *
                               cell_probability(span_of(both.second, i, n.centre(), e.centre(), e),
                                                load(both.second.far_tail, i));
    hn::StoreU(hn::MulAdd(weight, hn::DemoteTo(narrow, hn::Max(probability, all(1e-30))),
                          hn::LoadU(narrow, out + i)),
               narrow, out + i);
  }
}

/// In passes, as `rotated` is. Only nodes whose Gamma starts within the cell or beside it are left
/// to the double precision code.
float quick(const QuickAxes& axes, Interval n, Interval e, const NodeFloats& margin_n,
            const NodeFloats& margin_e, float* out) {
  // NOLINTBEGIN(*-member-init): only entries that the first pass wrote are read.
  std::array<std::size_t, node_count + 1> plain;
  NodeFloats ratio_1;
  NodeFloats ratio_2;
  NodeFloats factor;
  // NOLINTEND(*-member-init)
  std::size_t plain_count = 0;
  const QuickAxis& a = axes.first;
  const QuickAxis& b = axes.second;
  const Floats x = hn::Set(floats, static_cast<float>(n.centre()));
  const Floats y = hn::Set(floats, static_cast<float>(e.centre()));
  const Floats cell_n = hn::Set(floats, static_cast<float>(n.width()));
  const Floats cell_e = hn::Set(floats, static_cast<float>(e.width()));
  const Floats one = hn::Set(floats, 1);
  for (std::size_t i = 0; i < node_count; i += hn::Lanes(floats)) {
    const Floats margins = load(margin_n, i) * load(margin_e, i);
    hn::StoreU(load(axes.guard, i) * margins, floats, out + i);
    const auto reached = margins > hn::Zero(floats);
    if (hn::AllFalse(floats, reached)) continue;
    const QuickSpan first = quick_span(a, i, x, y, cell_n);
    const QuickSpan second = quick_span(b, i, x, y, cell_e);
    const auto alive = hn::And(hn::And(first.alive, second.alive), reached);
    const auto narrow = hn::And(hn::And(first.narrow, second.narrow), alive);
    hn::Store(hn::IfThenElse(narrow, first.ratio, one), floats, &ratio_1[i]);
    hn::Store(hn::IfThenElse(narrow, second.ratio, one), floats, &ratio_2[i]);
    hn::Store(hn::IfThenElseZero(narrow, load(axes.weight, i)), floats, &factor[i]);
    plain[plain_count] = i;
    plain_count += hn::AllFalse(floats, narrow) ? 0 : 1;
    const auto hard = hn::AndNot(narrow, alive);
    if (HWY_UNLIKELY(!hn::AllFalse(floats, hard)))
      add_exactly(axes, n, e, i, hn::IfThenElseZero(hard, load(axes.weight, i)), out);
  }
  const std::span<const std::size_t> blocks(plain.data(), plain_count);
  for (const std::size_t i : blocks) {
    hn::Store(load(factor, i) * quick_factor(a, i, load(ratio_1, i), cell_n) *
                  quick_factor(b, i, load(ratio_2, i), cell_e),
              floats, &factor[i]);
  }
  for (const std::size_t i : blocks) {
    hn::Store(log_scaled_density(load(ratio_1, i), load(a.shape, i), load(a.log_peak, i)) +
                  log_scaled_density(load(ratio_2, i), load(b.shape, i), load(b.log_peak, i)),
              floats, &ratio_1[i]);
  }
  for (const std::size_t i : blocks) {
    const Floats density = hn::Exp(floats, hn::Max(load(ratio_1, i), hn::Set(floats, -55)));
    hn::StoreU(hn::MulAdd(density, load(factor, i), hn::LoadU(floats, out + i)), floats, out + i);
  }
  Floats sums = hn::Zero(floats);
  for (std::size_t i = 0; i < node_count; i += hn::Lanes(floats))
    sums = sums + hn::LoadU(floats, out + i);
  const float sum = hn::GetLane(hn::SumOfLanes(floats, sums));
  const Floats scale = hn::Set(floats, sum > 1e-30F ? 1 / sum : 0);
  for (std::size_t i = 0; i < node_count; i += hn::Lanes(floats))
    hn::StoreU(hn::LoadU(floats, out + i) * scale, floats, out + i);
  return sum;
}

void copula(const NodeValues& correlation, const Mixture::Scores& n, const Mixture::Scores& e,
            NodeValues& out) {
  for (std::size_t i = 0; i < node_count; i += hn::Lanes(tag)) {
    const Vector rho = load(correlation, i);
    const Vector x = load(n.mean, i);
    const Vector y = load(e.mean, i);
    const Vector pull_x = rho * load(e.sharpness, i);
    const Vector pull_y = rho * load(n.sharpness, i);
    const Vector inverse = all(1) / (all(1) - pull_x * pull_y);
    const Vector exponent = rho * inverse * (x * y - all(0.5) * (pull_x * x * x + pull_y * y * y));
    hn::StoreU(exponential(exponent) * hn::Sqrt(inverse), tag, &out[i]);
  }
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace
}  // namespace centmon::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace centmon {

HWY_EXPORT(margin);
HWY_EXPORT(rotated);
HWY_EXPORT(quick);
HWY_EXPORT(copula);
HWY_EXPORT(target_name);

void margin_probabilities(const GammaAxis& axis, Interval cell, NodeValues& out) {
  HWY_DYNAMIC_DISPATCH(margin)(axis, cell, out);
}

void rotated_probabilities(const RotatedAxes& axes, Interval n, Interval e,
                           const NodeValues& margin_n, const NodeValues& margin_e,
                           NodeValues& out) {
  HWY_DYNAMIC_DISPATCH(rotated)(axes, n, e, margin_n, margin_e, out);
}

float quick_probabilities(const QuickAxes& axes, Interval n, Interval e, const NodeFloats& margin_n,
                          const NodeFloats& margin_e, float* out) {
  return HWY_DYNAMIC_DISPATCH(quick)(axes, n, e, margin_n, margin_e, out);
}

void copula_densities(const NodeValues& correlation, const Mixture::Scores& n,
                      const Mixture::Scores& e, NodeValues& out) {
  HWY_DYNAMIC_DISPATCH(copula)(correlation, n, e, out);
}

const char* vector_instruction_set() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace centmon
#endif
