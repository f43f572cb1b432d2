// Highway compiles this file once for each instruction set, and picks one at run time. No
// operation here is fused, so that all of them give the same bits.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <limits>
#include <type_traits>

#include "classify/posterior_table.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "classify/table_lookup.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace centmon::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Table = PosteriorTable;

constexpr std::size_t group = 16;
constexpr hn::CappedTag<float, group> floats;
constexpr hn::RebindToSigned<decltype(floats)> integers;
using Floats = hn::Vec<decltype(floats)>;
using Integers = hn::Vec<decltype(integers)>;

/// Each step is done for a run of this many events, so that the table's cache misses overlap.
constexpr std::size_t run = 64;

/// Where events fall in the table.
struct Places {
  std::array<std::int32_t, run> cell_n;
  std::array<std::int32_t, run> cell_e;
  std::array<std::int32_t, run> tile;    ///< Its number, and then its entry.
  std::array<std::int32_t, run> point;   ///< The lower corner.
  std::array<std::int32_t, run> stride;  ///< From there to the next corner along the hits.
  std::array<float, run> along_n;
  std::array<float, run> along_e;
  std::array<std::int32_t, run> centrality_class;  ///< -1 off the table.
};

/// The cells of the values. A value off the axis, negative or NaN gets cell 0 and leaves `valid`.
HWY_INLINE Integers cells_of(const Table::Axis& axis, const float* values, float gain,
                             hn::Mask<decltype(floats)>& valid) {
  const Floats value = hn::LoadU(floats, values);
  const Floats cell = (value / hn::Set(floats, gain) - hn::Set(floats, axis.scale.low)) *
                      hn::Set(floats, axis.scale.cells_per_unit);
  const Floats end = hn::Set(floats, static_cast<float>(axis.cells()));
  const auto inside =
      hn::And(hn::And(value >= hn::Zero(floats), cell >= hn::Zero(floats)), cell < end);
  valid = hn::And(valid, inside);
  return hn::ConvertTo(integers, hn::IfThenElseZero(inside, cell));
}

HWY_INLINE Integers best_class(const Table& table, Integers i, Integers j) {
  const Floats x = hn::ConvertTo(floats, i);
  const Floats y = hn::ConvertTo(floats, j);
  Floats best = hn::Set(floats, std::numeric_limits<float>::lowest());
  Integers chosen = hn::Zero(integers);
  Integers index = hn::Zero(integers);
  for (const Table::Score& s : table.scores) {
    const Floats score =
        x * hn::Set(floats, s.per_i) + y * hn::Set(floats, s.per_j) + hn::Set(floats, s.constant);
    chosen = hn::IfThenElse(hn::RebindMask(integers, score > best), index, chosen);
    best = hn::Max(best, score);
    index = index + hn::Set(integers, 1);
  }
  return chosen;
}

/// The lattice line below each cell within its tile; `along` gets the way from there to the next.
HWY_INLINE Integers lattice_line(Integers cell, Integers shift, float* along) {
  const Integers in_tile = hn::And(cell, hn::Set(integers, Table::tile_cells - 1));
  const Floats position =
      hn::ConvertTo(floats, in_tile << (hn::Set(integers, Table::tile_bits) - shift)) *
      hn::Set(floats, 1.0F / Table::tile_cells);
  const Integers line = in_tile >> shift;
  hn::StoreU(position - hn::ConvertTo(floats, line), floats, along);
  return line;
}

HWY_INLINE void find_cell(const Table& table, const float* n_hits, const float* e_sp, Gains gains,
                          Places& places, std::size_t at) {
  auto valid = hn::FirstN(floats, group);
  const Integers i = cells_of(table.hits, n_hits, gains.n, valid);
  const Integers j =
      table.has_energy ? cells_of(table.energy, e_sp, gains.e, valid) : hn::Zero(integers);
  hn::StoreU(i, integers, &places.cell_n[at]);
  hn::StoreU(j, integers, &places.cell_e[at]);
  hn::StoreU(hn::ShiftRight<Table::tile_bits>(i) * hn::Set(integers, table.energy.tiles) +
                 hn::ShiftRight<Table::tile_bits>(j),
             integers, &places.tile[at]);
  hn::StoreU(hn::IfThenElse(hn::RebindMask(integers, valid), best_class(table, i, j),
                            hn::Set(integers, -1)),
             integers, &places.centrality_class[at]);
}

HWY_INLINE void find_corner(Places& places, std::size_t at) {
  const Integers i = hn::LoadU(integers, &places.cell_n[at]);
  const Integers j = hn::LoadU(integers, &places.cell_e[at]);
  const Integers tile = hn::LoadU(integers, &places.tile[at]);
  const Integers shift_n = hn::And(hn::ShiftRight<3>(tile), hn::Set(integers, 7));
  const Integers shift_e = hn::And(tile, hn::Set(integers, 7));
  const Integers stride = (hn::Set(integers, Table::tile_cells) >> shift_e) + hn::Set(integers, 1);
  const Integers point = hn::ShiftRight<6>(tile) +
                         lattice_line(i, shift_n, &places.along_n[at]) * stride +
                         lattice_line(j, shift_e, &places.along_e[at]);
  hn::StoreU(point, integers, &places.point[at]);
  hn::StoreU(stride, integers, &places.stride[at]);
}

/// Writes as many floats as a point has.
HWY_INLINE void interpolate(const Table::Point* points, const Places& places, std::size_t at,
                            float* values) {
  constexpr std::size_t channels = sizeof(Table::Point) / sizeof(float);
  constexpr hn::CappedTag<float, channels> tag;
  const Table::Point* left = points + places.point[at];
  const Table::Point* right = left + places.stride[at];
  const auto along_n = hn::Set(tag, places.along_n[at]);
  const auto along_e = hn::Set(tag, places.along_e[at]);
  for (std::size_t c = 0; c < channels; c += hn::Lanes(tag)) {
    const auto between = [](auto from, auto to, auto way)
                             HWY_ATTR { return from + (to - from) * way; };
    const auto low =
        between(hn::Load(tag, &left[0].values[c]), hn::Load(tag, &right[0].values[c]), along_n);
    const auto high =
        between(hn::Load(tag, &left[1].values[c]), hn::Load(tag, &right[1].values[c]), along_n);
    hn::StoreU(between(low, high, along_e), tag, values + c);
  }
}

HWY_NOINLINE Result rejected(float n_hits, float e_sp) {
  Status status = Status::outside_model;
  if (n_hits < 0 || e_sp < 0) status = Status::negative;
  if (!std::isfinite(n_hits) || !std::isfinite(e_sp)) status = Status::not_finite;
  constexpr float nan = std::numeric_limits<float>::quiet_NaN();
  return {nan, nan, nan, nan, nan, -1, status, false};
}

void look_up_run(const Table& table, const float* n_hits, const float* e_sp, std::size_t count,
                 Gains gains, Result* results) {
  Places places;  // NOLINT(*-member-init): clearing it would cost a lone event more than the rest.
  const std::size_t whole = count - count % hn::Lanes(floats);
  for (std::size_t at = 0; at < whole; at += hn::Lanes(floats)) {
    find_cell(table, n_hits + at, e_sp + at, gains, places, at);
  }
  if (whole < count) {
    std::array<float, group> last_n{};
    std::array<float, group> last_e{};
    std::copy(n_hits + whole, n_hits + count, last_n.begin());
    std::copy(e_sp + whole, e_sp + count, last_e.begin());
    find_cell(table, last_n.data(), last_e.data(), gains, places, whole);
  }
  // Plain loads, as a gather instruction is slower on most processors.
  for (std::size_t at = 0; at < hwy::RoundUpTo(count, hn::Lanes(floats)); ++at) {
    places.tile[at] = table.tiles[static_cast<std::size_t>(places.tile[at])];
  }
  for (std::size_t at = 0; at < count; at += hn::Lanes(floats)) find_corner(places, at);
  const Table::Point* points = table.points.data();

  // No branch waits for the table: each event is first taken for a good one. The copies have a
  // loop of their own, so that they do not wait for the stores either.
  std::array<Table::Point, run> found;  // NOLINT(*-member-init): it is filled first.
  for (std::size_t at = 0; at < count; ++at)
    interpolate(points, places, at, found[at].values.data());
  std::int32_t signs = 0;
  for (std::size_t at = 0; at < count; ++at) {
    const auto& values = found[at].values;
    static_assert(offsetof(Result, centrality_class) == Table::support * sizeof(float) &&
                  Status::ok == Status{});
    static_assert(sizeof(Result) <= sizeof values && std::is_trivially_copyable_v<Result>);
    std::memcpy(&results[at], values.data(), sizeof(Result));
    results[at].centrality_class = places.centrality_class[at];
    signs |= std::bit_cast<std::int32_t>(values[Table::support]) | places.centrality_class[at];
  }
  for (std::size_t at = 0; signs < 0 && at < count; ++at) {
    if (places.centrality_class[at] < 0 || found[at].values[Table::support] < 0)
      results[at] = rejected(n_hits[at], e_sp[at]);
  }
}

void look_up_all(const Table& table, const float* n_hits, const float* e_sp, std::size_t count,
                 Gains gains, Result* results) {
  // Without an energy the hits stand in for it, which changes no status.
  const float* second = table.has_energy ? e_sp : n_hits;
  for (std::size_t at = 0; at < count; at += run) {
    look_up_run(table, n_hits + at, second + at, std::min(run, count - at), gains, results + at);
  }
}

}  // namespace
}  // namespace centmon::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace centmon {

HWY_EXPORT(look_up_all);

void PosteriorTable::look_up(const float* n_hits, const float* e_sp, std::size_t count, Gains gains,
                             Result* results) const noexcept {
  HWY_DYNAMIC_DISPATCH(look_up_all)(*this, n_hits, e_sp, count, gains, results);
}

}  // namespace centmon
#endif
