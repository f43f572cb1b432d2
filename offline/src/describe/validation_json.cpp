#include "centmon/core/text.hpp"
#include "centmon/offline/validate.hpp"
#include "describe/json.hpp"

namespace centmon {
namespace {

Json moments_json(const Moments& m, bool has_energy) {
  Json json{{"mean_n", m.mean_n}, {"variance_n", m.variance_n}};
  if (has_energy)
    json.update({{"mean_e", m.mean_e}, {"variance_e", m.variance_e}, {"covariance", m.covariance}});
  return json;
}

Json bins_json(const Grid& grid, const std::vector<double>& observed) {
  if (grid.e_edges.empty()) return {{"edges", grid.n_edges}, {"observed", observed}};
  return {{"n_edges", grid.n_edges}, {"e_edges", grid.e_edges}, {"observed", observed}};
}

Json counts_json(const Validation::Comparison& comparison) {
  Json json = bins_json(comparison.grid, comparison.observed);
  json["expected"] = comparison.expected;
  if (!comparison.variances_per_count.empty())
    json["variances_per_count"] = comparison.variances_per_count;
  return json;
}

Json centrality_bin_json(const Validation::CentralityBin& s, bool has_energy) {
  Json json{{"from_percent", s.from_percent},
            {"to_percent", s.to_percent},
            {"measured", moments_json(s.measured, has_energy)},
            {"errors", moments_json(s.errors, has_energy)},
            {"model", moments_json(s.model, has_energy)},
            {"b_bias", s.b_bias},
            {"b_rms", s.b_rms},
            {"events", bins_json(s.events.grid, s.events.counts)}};
  if (has_energy) {
    json["phi"] = s.phi;
    json["correlation"] = estimate_json(s.correlation);
    json["rotated_correlation"] = estimate_json(s.rotated_correlation);
    json["rotated_covariance"] = s.rotated_covariance;
  }
  for (const Validation::KernelFit& k : s.kernels) {
    json["kernels"][to_string(k.kernel)] = {
        {"chi2", k.chi2}, {"ndf", k.ndf}, {"expected", k.expected}};
  }
  return json;
}

Json class_json(const Validation::Class& c) {
  return {{"from_percent", c.from_percent},
          {"to_percent", c.to_percent},
          {"share", c.share},
          {"b_mean", c.b_mean},
          {"b_mean_uncertainty", uncertainty_json(c.b_mean_uncertainty)},
          {"extrapolated", c.extrapolated},
          {"b_sigma", c.b_sigma},
          {"true_b_mean", estimate_json(c.true_b_mean)},
          {"true_b_sigma", c.true_b_sigma},
          {"ideal_b_mean", c.ideal_b_mean},
          {"n_part", c.n_part},
          {"true_n_part", c.true_n_part},
          {"b_distribution", counts_json(c.b_distribution)}};
}

Json whole_json(const Validation& v) {
  Json json{{"name", valid_utf8(v.name)},
            {"calibration_id", v.calibration_id},
            {"description", v.description},
            {"anchor", v.fit.upper_anchor.value_or(v.fit.anchor)},
            {"chi2", v.fit.chi2},
            {"ndf", v.fit.ndf},
            {"true_epsilon", v.true_epsilon},
            {"events", v.events},
            {"classified_share", v.classified_share},
            {"true_class_share", v.true_class_share},
            {"b_bias", v.b_bias},
            {"b_rms", v.b_rms},
            {"centrality_rms", v.centrality_rms},
            {"coverage", v.coverage},
            {"triggered_coverage", v.triggered_coverage},
            {"largest_class_deviation", v.largest_class_deviation},
            {"warnings", Json::array()},
            {"confusion", v.confusion}};
  json["classes"] = json["slices"] = Json::array();
  for (const std::string& warning : v.warnings) json["warnings"].push_back(valid_utf8(warning));
  for (const FitParameter& p : v.fit.parameters) json["parameters"][p.name] = parameter_json(p);
  for (const Validation::Class& c : v.classes) json["classes"].push_back(class_json(c));
  for (const Validation::CentralityBin& s : v.slices)
    json["slices"].push_back(centrality_bin_json(s, v.has_energy));
  for (const Validation::CurvePoint& point : v.curves) {
    Json entry{{"percent", point.percent}, {"b", point.b}};
    entry.update(moments_json(point.moments, v.has_energy));
    if (v.has_energy) entry["phi"] = point.phi;
    json["curves"].push_back(std::move(entry));
  }
  Json& projections = json["projections"];
  projections["hits"] = counts_json(v.hits);
  if (v.has_energy) {
    projections["energy"] = counts_json(v.energy);
    projections["energy_above_anchor"] = counts_json(v.energy_above_anchor);
    projections["energy_below_anchor"] = counts_json(v.energy_below_anchor);
    projections["plane"] = counts_json(v.plane);
  }
  return json;
}

}  // namespace

std::string validation_json(const Validation& validation) { return whole_json(validation).dump(); }

std::string comparison_json(const std::vector<Validation>& validations) {
  Json all = Json::array();
  for (const Validation& validation : validations) all.push_back(whole_json(validation));
  return Json{{"calibrations", std::move(all)}}.dump();
}

}  // namespace centmon
