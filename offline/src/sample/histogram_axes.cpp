#include "sample/histogram_axes.hpp"

#include <fmt/core.h>
#include <boost/algorithm/string/erase.hpp>

#include <algorithm>
#include <optional>
#include <utility>

#include "sample/rows.hpp"
#include "table/fields.hpp"
#include "table/form.hpp"

namespace centmon {
namespace {

/// Our names of what x and y usually hold.
using Usual = std::array<std::string, 2>;

/// An axis's title as a column's name: without TLatex's fonts, and with ours for the field's words.
ColumnName name_of(const std::string& title) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> synonyms{
      {{"impactparameter", "b"},
       {"impactparameterb", "b"},
       {"multiplicity", "nhits"},
       {"trackhits", "nhits"},
       {"spectatorenergy", "esp"}}};
  std::string plain = title;
  for (const char* font : {"#it", "#bf", "#rm", "\\mathrm", "\\mathit", "\\text", "\\rm"})
    boost::algorithm::erase_all(plain, font);
  ColumnName name = ColumnName::of(plain);
  name.written = title;
  for (const auto& [word, key] : synonyms) {
    if (name.key == word) name.key = key;
  }
  return name;
}

class Titles {
 public:
  Titles(const TableReader& table, const TableOptions& options) : options_(&options) {
    for (const std::string& title : table.axis_titles()) header_.names.push_back(name_of(title));
  }

  /// The axis that has this name, by its own or by `columns`, if only one has.
  [[nodiscard]] std::optional<std::size_t> axis_of(const std::string& name) const {
    std::vector<std::size_t> found = header_.matches(name_of(name_in_file(name, *options_)).key);
    if (found.size() != 1) found = columns_for(name, header_, *options_);
    return found.size() == 1 ? std::optional(found.front()) : std::nullopt;
  }

  /// Whether a title says that its axis is something that is not wanted.
  [[nodiscard]] bool names_another(const Usual& usual) const {
    return std::ranges::any_of(std::array{"b", "n_part", "n_coll"}, [&](const std::string& name) {
      const auto axis = axis_of(name);
      return axis && axis != axis_of(usual[0]) && axis != axis_of(usual[1]);
    });
  }

  [[nodiscard]] std::string unit(std::size_t axis) const {
    if (axis >= header_.names.size()) return {};
    const ColumnName& name = header_.names[axis];
    return name.written.find('/') < name.written.find_first_of("[(,") ? "" : name.unit;
  }

  [[nodiscard]] bool exist() const { return !header_.names.empty(); }

  /// "x is titled 'Npart', and y has no title"
  [[nodiscard]] std::string describe() const {
    std::string text;
    for (const ColumnName& name : header_.names) {
      text += text.empty() ? "x" : ", and y";
      text +=
          name.written.empty() ? " has no title" : " is titled '" + printable(name.written) + "'";
    }
    return text;
  }

 private:
  const TableOptions* options_;
  Header header_;
};

/// Whether the axes are swapped, if `axis_of` knows either name. Throws if it puts both on one.
template <typename AxisOf>
std::optional<bool> swapped_by(AxisOf axis_of, const Usual& usual, const std::string& file) {
  const std::optional<std::size_t> first = axis_of(usual[0]);
  const std::optional<std::size_t> second = axis_of(usual[1]);
  if (first && first == second) {
    throw InputError(fmt::format("{}: `columns` puts both {} and {} on the {} axis", file, usual[0],
                                 usual[1], *first == 0 ? 'x' : 'y'));
  }
  if (first) return *first == 1;
  if (second) return *second == 0;
  return std::nullopt;
}

HistogramAxes of_plane(const TableReader& table, const Usual& usual, const TableOptions& options,
                       std::vector<std::string>& warnings) {
  const Titles titles(table, options);
  const auto given = [&](const std::string& name) -> std::optional<std::size_t> {
    const std::string axis = lower_case(name_in_file(name, options));
    if (axis != "x" && axis != "y") return std::nullopt;
    return axis == "x" ? 0 : 1;
  };
  // The columns of the edges may have been exchanged instead.
  const bool renamed = name_in_file("x_low", options) != "x_low";
  const auto told = renamed ? swapped_by(given, usual, table.name()).value_or(false)
                            : swapped_by(given, usual, table.name());
  const auto titled =
      swapped_by([&](const auto& name) { return titles.axis_of(name); }, usual, table.name());
  const bool swapped = told.value_or(titled.value_or(false));
  const std::string taken = fmt::format("x was taken for {} and y for {}", usual[swapped ? 1 : 0],
                                        usual[swapped ? 0 : 1]);
  // This name belongs to only one of the data and the simulation, so it swaps only that.
  const std::string swap = usual[0] == "b" ? "`columns = b=y`" : "`columns = e_sp=x`";
  const std::string file = short_name(table.name());
  if (!told && !titled && titles.names_another(usual)) {
    throw InputError(fmt::format(
        "{}: {}, where {} and {} are needed. Name another histogram, or give `columns = {}=x` or y",
        table.name(), titles.describe(), usual[0], usual[1], usual[0]));
  }
  if (!renamed && titled && (swapped != *titled || titles.names_another(usual))) {
    warnings.push_back(fmt::format("In {}, {}, but {}.", file, taken, titles.describe()));
  } else if (!told && !titled && titles.exist()) {
    warnings.push_back(
        fmt::format("The axes of {} do not say what they are ({}), so {}. {} swaps them; `columns "
                    "= {}` confirms them.",
                    file, titles.describe(), taken, swap, usual[0] == "b" ? "b=x" : "e_sp=y"));
  } else if (!told) {
    report(options.progress,
           fmt::format("{}: {}{}", table.name(), taken,
                       titled ? ", by their titles" : "; " + swap + " swaps them"));
  }
  if (renamed) return {.swapped = swapped};
  return {swapped, {titles.unit(swapped ? 1 : 0), titles.unit(swapped ? 0 : 1)}};
}

}  // namespace

HistogramAxes HistogramAxes::of_data(const TableReader& table, int axes,
                                     const TableOptions& options,
                                     std::vector<std::string>& warnings) {
  const Usual usual{"n_hits", "e_sp"};
  if (axes == 2) return of_plane(table, usual, options, warnings);
  const Titles titles(table, options);
  if (titles.names_another(usual)) {
    warnings.push_back(fmt::format("{} was taken for the data's n_hits, but its {}.",
                                   short_name(table.name()), titles.describe()));
  }
  return {.units = {titles.unit(0), ""}};
}

HistogramAxes HistogramAxes::of_simulation(const TableReader& table, const TableOptions& options,
                                           std::vector<std::string>& warnings) {
  return of_plane(table, {"b", "n_hits"}, options, warnings);
}

}  // namespace centmon
