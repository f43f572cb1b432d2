// ROOT's JSON as THttpServer gives it, and UHI JSON.

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "centmon/core/text.hpp"
#include "centmon/core/version.hpp"
#include "http/catalogue.hpp"
#include "http/formats.hpp"

namespace centmon {
namespace {

using Json = nlohmann::ordered_json;

struct Folder {
  const char* name;
  const char* title;
  Period Snapshot::* period;
};
constexpr std::array folders{Folder{"window", "The last closed window", &Snapshot::window},
                             Folder{"run", "The run so far", &Snapshot::run_total}};

std::optional<Plot> plot_at(const Snapshot& snapshot, const std::string& item) {
  for (const Folder& folder : folders) {
    const std::string prefix = std::string("/") + folder.name + "/";
    if (!item.starts_with(prefix)) continue;
    for (Plot& plot : catalogue_of(snapshot.*folder.period)) {
      if (prefix + plot.name == item) return std::move(plot);
    }
  }
  return std::nullopt;
}

std::string label_of(const Axis& axis) {
  return printable(axis.unit.empty() ? axis.title : axis.title + " (" + axis.unit + ")");
}

/// ROOT reads a title as TLatex, in which `#url` makes a link and a backslash starts MathJax. Their
/// full-width twins are only text.
std::string root_text(const std::string& text) {
  std::string plain;
  for (const char c : printable(text)) {
    if (c == '#' || c == '\\') {
      plain += c == '#' ? "＃" : "＼";
    } else {
      plain += c;
    }
  }
  return plain;
}

const char* root_class(const Plot& e) { return e.axes.size() == 2 ? "TH2D" : "TH1D"; }

const char* root_option(const Plot& e) {
  if (e.axes.size() == 2) return "colz";
  return e.variances.empty() ? "hist" : "e";
}

Json root_axis(const char* name, const Axis& axis) {
  Json json = Json::parse(R"({"_typename": "TAxis", "fUniqueID": 0, "fBits": 0, "fNdivisions": 510,
    "fAxisColor": 1, "fLabelColor": 1, "fLabelFont": 42, "fLabelOffset": 0.005, "fLabelSize": 0.035,
    "fTickLength": 0.03, "fTitleSize": 0.035, "fTitleColor": 1, "fTitleFont": 42,
    "fXbins": [], "fFirst": 0, "fLast": 0, "fBits2": 0, "fTimeDisplay": false, "fTimeFormat": "",
    "fLabels": null, "fModLabs": null})");
  json.update({{"fName", name},
               {"fTitle", root_text(label_of(axis))},
               // 0 leaves room for the labels, however wide they are.
               {"fTitleOffset", std::string_view(name) == "yaxis" ? 0 : 1},
               {"fNbins", axis.bins},
               {"fXmin", axis.low},
               {"fXmax", axis.edge(static_cast<double>(axis.bins))}});
  return json;
}

/// ROOT's cells have an underflow and an overflow on each axis, and the first axis runs fastest.
template <typename Number>
std::vector<Number> root_cells(const std::vector<Axis>& axes, const std::vector<Number>& entries) {
  if (entries.empty()) return {};
  const bool plane = axes.size() == 2;
  const std::size_t rows = plane ? axes[1].entries() : 1;
  const std::size_t stride = axes[0].bins + 2;
  std::vector<Number> cells(stride * (plane ? axes[1].bins + 2 : 1));
  for (std::size_t k = 0; k < entries.size(); ++k)
    cells.at(k / rows + 1 + (plane ? stride * (k % rows + 1) : 0)) = entries[k];
  return cells;
}

/// The sums behind ROOT's mean and standard deviation, from the bins' centres.
Json root_statistics(const Plot& e) {
  const bool plane = e.axes.size() == 2;
  const std::size_t rows = plane ? e.axes[1].entries() : 1;
  double entries = 0;
  std::array<double, 6> sums{};
  for (std::size_t k = 0; k < std::max(e.counts.size(), e.values.size()); ++k) {
    const double w = e.counts.empty() ? e.values[k] : static_cast<double>(e.counts[k]);
    const std::size_t i = k / rows;
    const std::size_t j = k % rows;
    entries += w;
    if (i == e.axes[0].bins || (plane && j == e.axes[1].bins)) continue;
    const double x = e.axes[0].edge(static_cast<double>(i) + 0.5);
    const double y = plane ? e.axes[1].edge(static_cast<double>(j) + 0.5) : 0;
    std::ranges::transform(sums, std::array{w, w * x, w * x * x, w * y, w * y * y, w * x * y},
                           sums.begin(), std::plus{});
  }
  Json json{{"fEntries", entries},
            {"fTsumw", sums[0]},
            {"fTsumw2", sums[0]},
            {"fTsumwx", sums[1]},
            {"fTsumwx2", sums[2]}};
  if (plane) {
    json.update(
        {{"fScalefactor", 1}, {"fTsumwy", sums[3]}, {"fTsumwy2", sums[4]}, {"fTsumwxy", sums[5]}});
  }
  return json;
}

/// In UHI the first axis is the outermost list.
template <typename Number>
Json nested(const std::vector<Axis>& axes, const std::vector<Number>& entries) {
  if (axes.size() == 1) return entries;
  const auto rows = static_cast<std::ptrdiff_t>(axes[1].entries());
  Json columns = Json::array();
  for (auto column = entries.begin(); entries.end() - column >= rows; column += rows)
    columns.push_back(std::vector(column, column + rows));
  return columns;
}

}  // namespace

std::optional<std::string> root_listing(const Snapshot& snapshot, const std::string& folder) {
  Json all = Json::array();
  for (const Folder& f : folders) {
    Json node{{"_name", f.name}, {"_kind", "ROOT.TFolder"}, {"_title", f.title}};
    for (const Plot& e : catalogue_of(snapshot.*f.period)) {
      node["_childs"].push_back({{"_name", e.name},
                                 {"_kind", std::string("ROOT.") + root_class(e)},
                                 {"_title", root_text(e.title)}});
    }
    if (folder == std::string("/") + f.name) return node.dump();
    all.push_back(std::move(node));
  }
  if (!folder.empty()) return std::nullopt;
  return Json{{"_name", "centmon"},
              {"_kind", "ROOT.TFolder"},
              {"_title", "centmon histograms"},
              {"_childs", all}}
      .dump();
}

std::optional<std::string> root_json(const Snapshot& snapshot, const std::string& item) {
  constexpr int no_statistics_box = 1 << 9;
  const std::optional<Plot> e = plot_at(snapshot, item);
  if (!e) return std::nullopt;
  const bool plane = e->axes.size() == 2;
  const Axis values{.title = e->value_title, .bins = 1};
  const Json cells = e->counts.empty() ? Json(root_cells(e->axes, e->values))
                                       : Json(root_cells(e->axes, e->counts));
  Json json{{"_typename", root_class(*e)},
            {"fName", e->name},
            {"fTitle", root_text(e->title)},
            {"fBits", e->counts.empty() ? no_statistics_box : 0},
            {"fOption", root_option(*e)},
            {"fXaxis", root_axis("xaxis", e->axes[0])},
            {"fYaxis", root_axis("yaxis", plane ? e->axes[1] : values)},
            {"fZaxis", root_axis("zaxis", plane ? values : Axis{.bins = 1})},
            {"fNcells", cells.size()},
            {"fSumw2", root_cells(e->axes, e->variances)}};
  json.update(Json::parse(R"({"fUniqueID": 0, "fLineColor": 602, "fLineStyle": 1, "fLineWidth": 1,
    "fFillColor": 0, "fFillStyle": 1001, "fMarkerColor": 1, "fMarkerStyle": 1, "fMarkerSize": 1,
    "fBarOffset": 0, "fBarWidth": 1000, "fMaximum": -1111, "fMinimum": -1111, "fNormFactor": 0,
    "fContour": [], "fFunctions": {"_typename": "TList", "name": "TList", "arr": [], "opt": []},
    "fBufferSize": 0, "fBuffer": [], "fBinStatErrOpt": 0, "fStatOverflows": 2})"));
  json.update(root_statistics(*e));
  json["fArray"] = cells;
  return json.dump();
}

std::optional<std::string> uhi_json(const Snapshot& snapshot, const std::string& item) {
  const std::optional<Plot> e = plot_at(snapshot, item);
  if (!e) return std::nullopt;
  Json json{{"uhi_schema", 1}};
  json["writer_info"]["centmon"]["version"] = version();
  json["metadata"] = {{"name", e->name}, {"label", printable(e->title)}, {"run", snapshot.run}};
  for (const Axis& axis : e->axes) {
    json["axes"].push_back({{"type", "regular"},
                            {"lower", axis.low},
                            {"upper", axis.edge(static_cast<double>(axis.bins))},
                            {"bins", axis.bins},
                            {"underflow", false},
                            {"overflow", axis.overflow},
                            {"circular", false},
                            {"metadata", {{"label", label_of(axis)}}}});
  }
  if (!e->counts.empty()) {
    json["storage"] = {{"type", "int"}, {"values", nested(e->axes, e->counts)}};
  } else {
    json["storage"] = {{"type", e->variances.empty() ? "double" : "weighted"},
                       {"values", nested(e->axes, e->values)}};
    if (!e->variances.empty()) json["storage"]["variances"] = e->variances;
  }
  return json.dump();
}

}  // namespace centmon
