#include "centmon/core/corrector.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "centmon/core/error.hpp"
#include "centmon/core/wide_vectors.hpp"
#include "correct/formula.hpp"

namespace centmon {
namespace {

constexpr std::size_t chunk = Formula::Values{}.size();
using Floats = std::array<float, chunk>;

/// A curve's two gains side by side, for one look-up.
struct CurveTable {
  struct Point {
    float gain_n;
    float gain_e;
    float rise_n;
    float rise_e;
  };
  std::size_t column;
  float low;
  float points_per_unit;
  std::vector<Point> points;

  CurveTable(const GainCurve& curve, std::size_t place)
      : column(place),
        low(static_cast<float>(curve.low)),
        points_per_unit(static_cast<float>(static_cast<double>(curve.gain_n.size() - 1) /
                                           (curve.high - curve.low))) {
    for (std::size_t i = 0; i < curve.gain_n.size(); ++i) {
      const std::size_t next = std::min(i + 1, curve.gain_n.size() - 1);
      points.push_back({static_cast<float>(curve.gain_n[i]), static_cast<float>(curve.gain_e[i]),
                        static_cast<float>(curve.gain_n[next] - curve.gain_n[i]),
                        static_cast<float>(curve.gain_e[next] - curve.gain_e[i])});
    }
  }

  void multiply(const float* x, std::size_t count, Floats& gain_n, Floats& gain_e) const {
    const auto last = static_cast<float>(points.size() - 1);
    const Point* const table = points.data();
    for (std::size_t i = 0; i < count; ++i) {
      // The comparisons are written so that NaN becomes 0.
      const float free = (x[i] - low) * points_per_unit;
      const float above = free > 0 ? free : 0;
      const float position = above < last ? above : last;
      const auto index = static_cast<std::int32_t>(position);
      const float way = position - static_cast<float>(index);
      gain_n[i] *= table[index].gain_n + way * table[index].rise_n;
      gain_e[i] *= table[index].gain_e + way * table[index].rise_e;
    }
  }
};

/// Where a column is in `RawEvents`.
enum class Kind : std::uint8_t { n_hits, e_sp, run, further };

Kind kind_of(std::string_view name) {
  if (name == "run") return Kind::run;
  if (name == "n_hits") return Kind::n_hits;
  return name == "e_sp" ? Kind::e_sp : Kind::further;
}

/// Moves each value by up to half a step. The places follow an additive recurrence, which is more
/// even than random numbers are (Weyl's sequence); `increment` is 2³² times an irrational number.
void spread(const float* values, const Floats& gains, float step, std::uint32_t increment,
            std::uint64_t serial, std::size_t count, float* out) {
  const auto first = static_cast<std::uint32_t>(serial) * increment;
  for (std::uint32_t i = 0; i < count; ++i) {
    const float offset =
        static_cast<float>(static_cast<std::int32_t>(first + i * increment)) * 0x1p-32F;
    // A negative value stays one, and a zero is spread upwards.
    out[i] = std::copysign(values[i] + offset * step / gains[i], values[i] + 0);
  }
}

}  // namespace

const RunConstants* Corrections::constants_for(std::uint32_t run) const noexcept {
  if (runs.empty()) return nullptr;
  const auto after = std::ranges::upper_bound(runs, run, {}, &RunConstants::run);
  return after == runs.begin() ? &runs.front() : &*(after - 1);
}

struct Corrector::State {
  /// An observable is a column, or a formula.
  struct Source {
    std::optional<Formula> formula;
    std::size_t column = 0;
  };
  using Columns = std::array<const float*, most_columns>;

  Corrections corrections;
  std::vector<std::string> columns;
  std::vector<Kind> kinds;
  /// The first this many of `columns` are those of the formulas.
  std::size_t formula_columns = 0;
  std::optional<Formula> where;
  Source hits;
  Source energy;
  std::vector<CurveTable> curves;

  State(const Corrections& given, bool has_energy) : corrections(given) {
    where = parsed(given.where, "the selection");
    hits.formula = parsed(given.define_n_hits, "the definition of n_hits");
    if (has_energy) energy.formula = parsed(given.define_e_sp, "the definition of e_sp");
    formula_columns = columns.size();
    if (!hits.formula) hits.column = place_of("n_hits");
    if (!has_energy) energy = hits;
    if (has_energy && !energy.formula) energy.column = place_of("e_sp");
    for (const GainCurve& curve : given.curves) {
      if (curve.column == "run")
        throw InputError("a gain is no smooth curve in the run's number; fit it for each run");
      curves.emplace_back(curve, place_of(curve.column));
    }
    if (!given.runs.empty()) place_of("run");
    if (columns.size() > most_columns) {
      throw InputError(fmt::format("the formulas and corrections use {} columns, and may use {}",
                                   columns.size(), most_columns));
    }
    std::ranges::transform(columns, std::back_inserter(kinds), kind_of);
  }

  /// Fills `values`, with null for the run. Gives the name of the first that is missing, or null.
  const std::string* find_columns(const RawEvents& events, Columns& values) const {
    const NamedColumn* const end = events.extra + events.extra_count;
    for (std::size_t c = 0; c < kinds.size(); ++c) {
      values[c] = nullptr;
      if (kinds[c] == Kind::n_hits) values[c] = events.n_hits;
      if (kinds[c] == Kind::e_sp) values[c] = events.e_sp;
      if (kinds[c] == Kind::further) {
        const NamedColumn* const found =
            std::ranges::find(events.extra, end, columns[c], &NamedColumn::name);
        if (found != end) values[c] = found->values;
      }
      if (kinds[c] == Kind::run ? !events.run : values[c] == nullptr) return &columns[c];
    }
    return nullptr;
  }

  std::optional<Formula> parsed(const std::string& text, const std::string& what) {
    try {
      return text.empty() ? std::nullopt : std::optional(Formula(text, columns));
    } catch (const InputError& error) {
      throw InputError(what + " cannot be read: " + error.what());
    }
  }

  std::size_t place_of(const std::string& name) {
    if (std::ranges::count(columns, name) == 0) columns.push_back(name);
    return static_cast<std::size_t>(std::ranges::find(columns, name) - columns.begin());
  }

  /// Fills the observables, and `kept` with 1, 0, or NaN where a value is not finite.
  void select(const Columns& values, std::uint32_t run, std::size_t count, Floats& n_hits,
              Floats& e_sp, Floats& kept) const {
    // NOLINTBEGIN(*-member-init): only what is written here is read.
    std::array<Formula::Values, most_columns> wide;
    Formula::Values result;
    // NOLINTEND(*-member-init)
    for (std::size_t c = 0; c < formula_columns; ++c) {
      if (values[c] == nullptr) std::fill_n(wide[c].begin(), count, run);
      if (values[c] != nullptr) std::copy_n(values[c], count, wide[c].begin());
    }
    const auto evaluate = [&](const Formula& formula, Floats& out) {
      formula.evaluate(wide.data(), count, result);
      for (std::size_t i = 0; i < count; ++i) out[i] = static_cast<float>(result[i]);
    };
    for (const auto& [source, out] : {std::pair(&hits, &n_hits), std::pair(&energy, &e_sp)}) {
      if (source->formula) evaluate(*source->formula, *out);
      if (!source->formula) std::copy_n(values[source->column], count, out->begin());
    }
    kept.fill(1);
    if (where) evaluate(*where, kept);
    // Zero times a value is NaN unless the value is finite.
    for (std::size_t c = 0; c < columns.size(); ++c) {
      for (std::size_t i = 0; values[c] != nullptr && i < count; ++i) kept[i] += 0 * values[c][i];
    }
  }

  [[gnu::flatten]] CENTMON_WIDE_VECTORS void correct(const Columns& values, std::uint32_t run,
                                                     std::size_t count, const Output& output,
                                                     std::size_t at) const {
    // NOLINTBEGIN(*-member-init): each is filled before it is read.
    Floats n_hits;
    Floats e_sp;
    Floats kept;
    Floats gain_n;
    Floats gain_e;
    // NOLINTEND(*-member-init)
    select(values, run, count, n_hits, e_sp, kept);
    const RunConstants* const constants = corrections.constants_for(run);
    gain_n.fill(constants != nullptr ? static_cast<float>(constants->gain_n.value) : 1);
    gain_e.fill(constants != nullptr ? static_cast<float>(constants->gain_e.value) : 1);
    for (const CurveTable& curve : curves)
      curve.multiply(values[curve.column], count, gain_n, gain_e);
    for (std::size_t i = 0; i < count; ++i) {
      const bool usable = std::abs(kept[i]) > 0;
      const float spoiler = usable ? 1 : std::numeric_limits<float>::quiet_NaN();
      n_hits[i] = n_hits[i] / gain_n[i] * spoiler;
      e_sp[i] = e_sp[i] / gain_e[i] * spoiler;
    }
    std::copy_n(n_hits.begin(), count, output.n_hits + at);
    std::copy_n(e_sp.begin(), count, output.e_sp + at);
    for (std::size_t i = 0; i < count; ++i) {
      const Status finite = 0 * n_hits[i] + 0 * e_sp[i] == 0 ? Status::ok : Status::not_finite;
      output.status[at + i] = kept[i] == 0 ? Status::not_selected : finite;
    }
    if (output.spread_n_hits == nullptr) return;
    // The inverse of the plastic number and of its square, which together fill a square evenly.
    spread(n_hits.data(), gain_n, static_cast<float>(corrections.step_n), 0xC13FA9A9,
           output.serial + at, count, output.spread_n_hits + at);
    spread(e_sp.data(), gain_e, static_cast<float>(corrections.step_e), 0x91E10DA5,
           output.serial + at, count, output.spread_e_sp + at);
  }
};

Corrector::Corrector(const Corrections& corrections, bool has_energy)
    : state_(std::make_shared<const State>(corrections, has_energy)) {}

const std::vector<std::string>& Corrector::columns() const noexcept { return state_->columns; }

const std::string* Corrector::missing(const RawEvents& events) const noexcept {
  State::Columns values;  // NOLINT(*-member-init): it is only written.
  return state_->find_columns(events, values);
}

void Corrector::apply(const RawEvents& events, std::size_t first, std::size_t count,
                      const Output& output) const noexcept {
  const State& state = *state_;
  State::Columns columns;  // NOLINT(*-member-init): one is set for each column.
  if (state.find_columns(events, columns) != nullptr) {
    std::fill_n(output.status, count, Status::missing_column);
    for (float* values : {output.n_hits, output.e_sp, output.spread_n_hits, output.spread_e_sp}) {
      if (values != nullptr) std::fill_n(values, count, NAN);
    }
    return;
  }
  for (std::size_t at = 0; at < count; at += chunk) {
    State::Columns values;  // NOLINT(*-member-init): one is set for each column.
    for (std::size_t c = 0; c < state.columns.size(); ++c)
      values[c] = columns[c] != nullptr ? columns[c] + first + at : nullptr;
    state.correct(values, events.run.value_or(0), std::min(chunk, count - at), output, at);
  }
}

}  // namespace centmon
