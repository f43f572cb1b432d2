// A calibration as one C++11 header. It holds what the classifier answers for each cell, so it
// needs to know no kernel and no rule for classes.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "centmon/core/cell_scale.hpp"
#include "centmon/core/classifier.hpp"
#include "centmon/core/mixture.hpp"
#include "centmon/core/text.hpp"
#include "centmon/offline/describe.hpp"

namespace centmon {
namespace {

/// How far the header's percentile may be from the classifier's.
constexpr double tolerance = 0.02;
constexpr double per_percent = 600;  ///< Percentiles are stored as whole numbers.
constexpr double most_cells = 8192;

/// Along a column of cells: from `row` on the class is this, and the percentile runs straight to
/// the next knot's.
struct Knot {
  std::size_t row;
  int centrality_class;
  long percentile;
};

/// Each straight piece is as long as the cone of slopes that fit all its cells stays open.
void add_knots(const std::vector<Result>& results, const std::vector<Extended>& extended,
               std::vector<Knot>& knots) {
  const auto value = [&](std::size_t row) {
    return results[row].status == Status::ok ? extended[row].percentile : 0.0;
  };
  for (std::size_t from = 0; from < results.size();) {
    knots.push_back({from, results[from].centrality_class, std::lround(per_percent * value(from))});
    Interval slopes{-HUGE_VAL, HUGE_VAL};
    std::size_t to = from + 1;
    for (std::size_t next = to + 1;
         next < results.size() && results[to].centrality_class == results[from].centrality_class;
         ++next) {
      const double rise = value(to) - value(from);
      const auto run = static_cast<double>(to - from);
      slopes = {std::max(slopes.low, (rise - tolerance) / run),
                std::min(slopes.high, (rise + tolerance) / run)};
      const double slope = (value(next) - value(from)) / (run + 1);
      if (slope < slopes.low || slope > slopes.high) break;
      to = next;
    }
    from = to;
  }
}

template <typename Item, typename Format>
std::string array_of(const char* type, const char* name, const std::vector<Item>& items,
                     Format format) {
  std::string text = fmt::format("  static const {} {}[] = {{", type, name);
  for (std::size_t i = 0; i < items.size(); ++i)
    text += (i % 20 == 0 ? "\n    " : "") + format(items[i]) + ",";
  return text + "};\n";
}

std::string literal(double value) { return fmt::format("{:.8e}f", static_cast<float>(value)); }

std::string look_up_code(const Calibration& calibration) {
  const Classifier classifier = Classifier(calibration, 0).after_corrections();
  const ModelReach reach = ModelReach::of(calibration.model);
  const auto cells = [](const Observable& axis, double top) {
    return static_cast<std::size_t>(std::min(most_cells, axis.index_of(top) + 1));
  };
  const auto centre = [](const Observable& axis, std::size_t i) {
    return static_cast<float>(std::max(0.0, axis.cell_at(static_cast<double>(i)).centre()));
  };
  const bool has_energy = calibration.model.has_energy();
  const std::size_t columns = cells(calibration.hits, reach.n_hits);
  std::vector<float> e_sp(has_energy ? cells(calibration.energy, reach.e_sp) : 1);
  for (std::size_t j = 0; j < e_sp.size(); ++j) e_sp[j] = centre(calibration.energy, j);
  std::vector<Result> results(e_sp.size());
  std::vector<Extended> extended(e_sp.size());
  std::vector<Knot> knots;
  std::vector<std::size_t> starts{0};
  for (std::size_t i = 0; i < columns; ++i) {
    const std::vector n_hits(e_sp.size(), centre(calibration.hits, i));
    classifier.classify({e_sp.size(), n_hits.data(), e_sp.data()}, results.data(), extended.data());
    add_knots(results, extended, knots);
    starts.push_back(knots.size());
  }
  const auto position = [](const char* name, const Observable& axis) {
    const CellScale scale = CellScale::of(axis);
    return fmt::format("({} + {}) * {}", name, literal(-scale.low), literal(scale.cells_per_unit));
  };
  const auto of = [](auto member) {
    return [=](const Knot& knot) { return std::to_string(knot.*member); };
  };
  return array_of("int", "starts", starts,
                  [](std::size_t start) { return std::to_string(start); }) +
         array_of("short", "rows", knots, of(&Knot::row)) +
         array_of("signed char", "classes", knots, of(&Knot::centrality_class)) +
         array_of("unsigned short", "percentiles", knots, of(&Knot::percentile)) +
         fmt::format(R"(  const Result none = {{-1, std::numeric_limits<double>::quiet_NaN()}};
  const float x = {}, y = {};
  if (!(n_hits >= 0 && e_sp >= 0 && x < {} && y < {})) return none;
  const int column = static_cast<int>(x), row = static_cast<int>(y), end = starts[column + 1];
  const int k = static_cast<int>(std::upper_bound(rows + starts[column], rows + end, row) - rows) - 1;
  if (classes[k] < 0) return none;
  const double slope = k + 1 < end ? 1.0 * (percentiles[k + 1] - percentiles[k]) / (rows[k + 1] - rows[k]) : 0;
  const Result result = {{classes[k], (percentiles[k] + slope * (row - rows[k])) / {}}};
  return result;
)",
                     position("n_hits", calibration.hits),
                     has_energy ? position("e_sp", calibration.energy) : "0", columns, e_sp.size(),
                     per_percent);
}

/// Sets `gain_n` and `gain_e` from `run`, and from `x0`, `x1` and so on for the curves.
std::string gains_code(const Corrections& corrections) {
  std::string code = "  float gain_n = 1, gain_e = 1;\n";
  if (const std::vector<RunConstants>& runs = corrections.runs; !runs.empty()) {
    code += array_of("unsigned", "runs", runs,
                     [](const RunConstants& r) { return fmt::format("{}u", r.run); }) +
            array_of("float", "run_n", runs,
                     [](const RunConstants& r) { return literal(r.gain_n.value); }) +
            array_of("float", "run_e", runs,
                     [](const RunConstants& r) { return literal(r.gain_e.value); }) +
            fmt::format(
                "  const long r = std::upper_bound(runs + 1, runs + {}, run) - runs - 1;\n"
                "  gain_n = run_n[r];\n  gain_e = run_e[r];\n",
                runs.size());
  }
  for (std::size_t k = 0; const GainCurve& curve : corrections.curves) {
    const std::size_t last = curve.gain_n.size() - 1;
    code += "  {\n" + array_of("float", "n", curve.gain_n, literal) +
            array_of("float", "e", curve.gain_e, literal) +
            fmt::format(R"(  if (!std::isfinite(x{0})) return look_up(-1, -1);
  const float at = std::min(std::max((static_cast<float>(x{0}) - {1}) * {2}, 0.0f), {3}.0f);
  const int i = std::min(static_cast<int>(at), {3} - 1);
  gain_n *= n[i] + (at - static_cast<float>(i)) * (n[i + 1] - n[i]);
  gain_e *= e[i] + (at - static_cast<float>(i)) * (e[i + 1] - e[i]);
  }}
)",
                        k++, literal(curve.low),
                        literal(static_cast<double>(last) / (curve.high - curve.low)), last);
  }
  return code;
}

/// Safe in a line comment: nothing that could continue or end it.
std::string comment_text(const std::string& text) {
  std::string result = printable(text);
  std::ranges::replace_if(result, [](char c) { return c == '\\' || c == '?' || c < ' '; }, '_');
  return result;
}

void check_namespace(const std::string& name) {
  const auto is_part = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  if (name.empty() || std::isdigit(static_cast<unsigned char>(name.front())) != 0 ||
      !std::ranges::all_of(name, is_part)) {
    throw InputError("the namespace '" + printable(name) + "' must be one C++ identifier");
  }
}

}  // namespace

std::string calibration_header(const Calibration& calibration, const std::string& name_space) {
  check_namespace(name_space);
  const Corrections& corrections = calibration.corrections;
  if (corrections.has_formulas()) {
    throw InputError(
        fmt::format("a header cannot carry the formulas of `where` and `define` ({}), and without "
                    "them its classes would be wrong. Link "
                    "the library; or apply them to the files, and fit those",
                    printable(corrections.where + " " + corrections.define_n_hits + " " +
                              corrections.define_e_sp)));
  }
  const bool has_energy = calibration.model.has_energy();
  std::string parameters = "double n_hits, double e_sp";
  std::string arguments = "n_hits, e_sp";
  std::string notes = has_energy ? "" : "// e_sp is ignored.\n";
  if (!corrections.runs.empty()) {
    parameters += ", unsigned run";
    arguments += ", run";
    notes +=
        "// The gains by run are carried. A run that was not fitted takes the nearest earlier "
        "one's.\n";
  }
  for (std::size_t k = 0; k < corrections.curves.size(); ++k) {
    parameters += fmt::format(", double x{}", k);
    arguments += fmt::format(", x{}", k);
    notes += fmt::format("// x{} is the column '{}', whose correction is carried.\n", k,
                         comment_text(corrections.curves[k].column));
  }
  if (!has_energy && corrections.empty()) parameters += " = 0";
  for (std::size_t k = 0; const CentralityClass& c : calibration.classes.classes) {
    notes += fmt::format("// Class {}: {:g}-{:g}%{}\n", k++, c.from_percent, c.to_percent,
                         c.extrapolated ? ", extrapolated" : "");
  }
  for (const std::string& warning : calibration.warnings)
    notes += "// Warning: " + comment_text(warning) + "\n";
  return fmt::format(
      R"(// Centrality from the calibration {id}, made by centmon. C++11, with no dependency.
{notes}#ifndef CENTMON_{name}_{id}
#define CENTMON_{name}_{id}

#include <algorithm>
#include <cmath>
#include <limits>

namespace {name} {{
namespace detail {{

struct Result {{
  int centrality_class;
  double percentile;
}};

inline Result look_up(float n_hits, float e_sp) {{
{look_up}}}

inline Result classify({parameters}) {{
{gains}  return look_up(static_cast<float>(n_hits) / gain_n, {energy});
}}

}}  // namespace detail

// 0 is the most central. -1 for an event that is negative, not finite or outside the model.
inline int centrality_class({parameters}) {{
  return detail::classify({arguments}).centrality_class;
}}

// The fraction of the cross-section that is more central, in per cent; NaN where the class is -1.
inline double percentile({parameters}) {{
  return detail::classify({arguments}).percentile;
}}

}}  // namespace {name}

#endif
)",
      fmt::arg("id", calibration.id), fmt::arg("name", name_space), fmt::arg("notes", notes),
      fmt::arg("look_up", look_up_code(calibration)), fmt::arg("gains", gains_code(corrections)),
      fmt::arg("parameters", parameters), fmt::arg("arguments", arguments),
      fmt::arg("energy", has_energy
                             ? "static_cast<float>(e_sp) / gain_e"
                             : "(static_cast<void>(e_sp), static_cast<void>(gain_e), 0.0f)"));
}

}  // namespace centmon
