#include "centmon/offline/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "centmon/core/class_borders.hpp"
#include "centmon/core/text.hpp"
#include "centmon/offline/describe.hpp"
#include "describe/json.hpp"
#include "methods/simulated_model.hpp"
#include "validate/parts.hpp"

namespace centmon {

/// Defined by the build: see `report.cmake`.
std::string_view report_file(std::string_view path);

namespace {

/// It has no character that could end an attribute, a JSON string or a script element.
std::string data_url(const char* type, std::string_view text) {
  std::string url = fmt::format("data:text/{};charset=utf-8,", type);
  for (const char c : text) {
    const bool plain =
        c >= ' ' && c < 0x7F && std::string_view("\"#%&<\\").find(c) == std::string_view::npos;
    url += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return url;
}

/// An import map with the report's scripts. A module in a data URL has no folder, so each relative
/// import is replaced by its path from the project's root.
Json modules_from(const std::string& first) {
  constexpr std::string_view mark = " from \"";
  Json imports;
  for (std::vector<std::filesystem::path> waiting{first}; !waiting.empty();) {
    const std::filesystem::path path = std::move(waiting.back());
    waiting.pop_back();
    if (imports.contains(path.string())) continue;
    std::string text(report_file(path.string()));
    for (auto at = text.find(mark); at != std::string::npos; at = text.find(mark, at)) {
      at += mark.size();
      if (text[at] != '.') continue;
      const std::size_t length = text.find('"', at) - at;
      waiting.push_back((path.parent_path() / text.substr(at, length)).lexically_normal());
      text.replace(at, length, waiting.back().string());
    }
    imports[path.string()] = data_url("javascript", text);
  }
  return {{"imports", std::move(imports)}};
}

/// JSON for a script element, which a "<" in a name could otherwise end.
std::string embedded(const Json& json) {
  std::string text;
  for (const char c : json.dump()) text += c == '<' ? "\\u003c" : std::string(1, c);
  return text;
}

/// A histogram's bins are no events, and the other methods do not scale theirs.
bool stands_for_truth(const Simulation& simulation, const Calibration& calibration) {
  return (calibration.fit.method == "scaled" || calibration.model.bend) &&
         std::ranges::all_of(simulation.sample(),
                             [](const SimulatedEvent& e) { return e.entries == 1; });
}

/// The class at the middle of each cell of a grid from zero to the data's ends, for placing names.
std::vector<std::vector<int>> class_map(const Classifier& classifier) {
  constexpr int columns = 160;
  constexpr int rows = 48;
  const Grid& grid = classifier.calibration().data.grid;
  std::vector<std::vector<int>> map(grid.e_edges.empty() ? 0 : columns);
  for (std::size_t i = 0; i < map.size(); ++i) {
    const double n_hits = (static_cast<double>(i) + 0.5) / columns * grid.n_edges.back();
    for (int j = 0; j < rows; ++j) {
      const Event event{n_hits, (j + 0.5) / rows * grid.e_edges.back()};
      map[i].push_back(classifier.classify(event).centrality_class);
    }
  }
  return map;
}

std::string page(const std::vector<Calibration>& calibrations,
                 const std::vector<Validation>& validations, const std::string& truth_name,
                 bool closure) {
  Json data{{"truth", valid_utf8(truth_name)}, {"parts", Json::array()}};
  for (std::size_t i = 0; i < calibrations.size(); ++i) {
    const Classifier classifier(calibrations[i]);
    const ClassBorders borders = ClassBorders::of(classifier);
    data["parts"].push_back(
        {{"calibration", Json::parse(calibration_json(calibrations[i]))},
         {"validation", Json::parse(validation_json(validations.at(i)))},
         {"closure", closure},
         {"class_map", class_map(classifier)},
         {"borders", {{"segments", borders.segments}, {"centres", borders.centres}}}});
  }
  constexpr const char* script = "offline/report/main.js";
  return fmt::format(R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src data: blob: 'unsafe-inline' 'unsafe-eval'">
<title>centmon calibration report</title>
<link rel="stylesheet" href="{}">
<link rel="stylesheet" href="{}">
<noscript>This report needs JavaScript. `centmon inspect` prints its numbers.</noscript>
<main id="report"></main>
<script type="application/json" id="data">{}</script>
<script src="{}"></script>
<script type="importmap">{}</script>
<script type="module">import "{}";</script>
</html>
)",
                     data_url("css", report_file("plots/style.css")),
                     data_url("css", report_file("offline/report/report.css")), embedded(data),
                     data_url("javascript", report_file("jsroot.min.js")),
                     embedded(modules_from(script)), script);
}

}  // namespace

std::string report_html(const std::vector<Calibration>& calibrations,
                        const std::vector<Validation>& validations, const std::string& truth_name) {
  return page(calibrations, validations, truth_name, false);
}

std::string fit_report_html(const Calibration& calibration, const std::string& name,
                            const std::vector<Simulation>& simulations, int threads) {
  Validation validation;
  std::string truth_name;
  if (!simulations.empty() && stands_for_truth(simulations.front(), calibration)) {
    Truth truth;
    for (const SimulatedEvent& e : as_detected(simulations.front().sample(), calibration.model)) {
      truth.events.push_back({e.b, e.n_hits, e.e_sp, e.weight, e.n_part});
    }
    validation = validate(calibration, truth, threads);
    truth_name = "the fit's own simulation, " + simulations.front().source.name +
                 (calibration.model.bend ? ", scaled and bent" : ", scaled by α and widened by β");
    // Classes of recorded events cannot be judged without the trigger's decisions.
    if (calibration.classes.shares == ClassScheme::Shares::recorded) validation.classes.clear();
  } else {
    validation = without_truth(calibration, threads);
  }
  validation.name = name;
  return page({calibration}, {validation}, truth_name, !truth_name.empty());
}

}  // namespace centmon
