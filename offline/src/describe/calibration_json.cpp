#include <array>

#include "centmon/offline/describe.hpp"
#include "describe/json.hpp"

namespace centmon {
namespace {

Json observable_json(const Observable& o) {
  return {{"title", o.title}, {"unit", o.unit}, {"step", o.step}, {"low", o.low}, {"cell", o.cell}};
}

Json classes_json(const ClassScheme& scheme, bool has_b) {
  Json classes = Json::array();
  for (const CentralityClass& c : scheme.classes) {
    Json entry{{"from_percent", c.from_percent},
               {"to_percent", c.to_percent},
               {"b_mean", c.b_mean},
               {"b_sigma", c.b_sigma},
               {"share", c.share},
               {"recorded_share", c.recorded_share},
               {"extrapolated", c.extrapolated}};
    if (has_b) entry["b_mean_uncertainty"] = uncertainty_json(c.b_mean_uncertainty);
    if (c.n_part) entry["n_part"] = *c.n_part;
    if (c.n_coll) entry["n_coll"] = *c.n_coll;
    if (scheme.has_cuts()) {
      entry["lower_cut"] = c.lower_cut;
      entry["lower_cut_uncertainty"] = uncertainty_json(c.lower_cut_uncertainty);
    } else if (scheme.rule == ClassScheme::Rule::posterior) {
      entry["centrality_cut"] = c.centrality_cut;
    } else {
      entry["centroid"] = {{"n_hits", c.centroid_n}, {"e_sp", c.centroid_e}};
      entry["weight"] = c.weight;
    }
    entry["b_probability"] = c.b_probability;
    classes.push_back(std::move(entry));
  }
  return classes;
}

Json model_json(const Model& model) {
  constexpr std::array scalings{"hits-lead", "energy-leads", "fixed"};
  Json json{{"kernel", to_string(model.kernel.type)},
            {"log_mean_n", model.curves.log_mean_n.coefficients},
            {"log_variance_n", model.curves.log_variance_n.coefficients}};
  if (model.has_energy()) {
    json["log_mean_e"] = model.curves.log_mean_e.coefficients;
    json["log_variance_e"] = model.curves.log_variance_e.coefficients;
    json["atanh_correlation"] = model.curves.atanh_correlation.coefficients;
  }
  if (model.has_energy() && model.kernel.type == Kernel::Type::rotated_gamma) {
    json["scaling"] = scalings.at(static_cast<std::size_t>(model.kernel.scaling));
    json["energy_scale"] = energy_scale(model);
    json["guard"] = model.kernel.guard;
  }
  for (const MixtureComponent& c : model.components) {
    json["components"].push_back(
        {{"weight", c.weight}, {"mean", c.mean}, {"covariance", c.covariance}});
  }
  if (const std::optional<Bend>& bend = model.bend) {
    json["bend"] = {{"prior_scale", bend->prior_scale},
                    {"log_centre_n", bend->log_centre_n.coefficients},
                    {"log_width_n", bend->log_width_n.coefficients},
                    {"log_centre_e", bend->log_centre_e.coefficients},
                    {"log_width_e", bend->log_width_e.coefficients},
                    {"shear", bend->shear.coefficients}};
  }
  json["impact_parameter"] = {{"c_b", model.impact_parameter.c_b}, {"b", model.impact_parameter.b}};
  return json;
}

Json provenance_json(const Provenance& provenance) {
  Json json{{"program_version", provenance.program_version}, {"inputs", Json::array()}};
  for (const Provenance::Input& input : provenance.inputs) {
    json["inputs"].push_back({{"role", input.role},
                              {"name", input.name},
                              {"sha256", input.sha256},
                              {"rows", input.rows}});
  }
  for (const auto& [name, value] : provenance.options) json["options"][name] = value;
  return json;
}

}  // namespace

std::string calibration_json(const Calibration& calibration) {
  const FitSummary& fit = calibration.fit;
  Json json{{"id", calibration.id}, {"method", fit.method}};
  auto row = fit.covariance.begin();
  Json covariance = Json::array();
  for (const FitParameter& p : fit.parameters) {
    json["parameters"][p.name] = parameter_json(p);
    covariance.push_back(std::vector(row, row + std::ssize(fit.parameters)));
    row += std::ssize(fit.parameters);
  }
  json["covariance"] = std::move(covariance);
  json["chi2"] = fit.chi2;
  json["ndf"] = fit.ndf;
  json["misplaced_share"] = fit.misplaced_share;
  json["smooth_misfit"] = {{"share", fit.smooth_misfit},
                           {"significance", fit.smooth_misfit_significance}};
  json["anchor_trials"] = Json::array();
  for (const AnchorTrial& trial : fit.anchor_trials) {
    json["anchor_trials"].push_back(
        {{"anchor", trial.anchor}, {"epsilon", trial.epsilon}, {"error", trial.error}});
  }
  if (fit.turn_on) {
    json["turn_on"] = {{"offset", fit.turn_on->offset},
                       {"slope", fit.turn_on->slope},
                       {"plateau", fit.turn_on->plateau},
                       {"limit", fit.turn_on_limit}};
  }
  json["anchor"] = fit.upper_anchor.value_or(fit.anchor);
  json["rises_with_b"] = calibration.model.rises_with_b();
  if (fit.fit_max) json["fit_max"] = *fit.fit_max;
  json["events_recorded"] = fit.events_recorded;
  json["events_fitted"] = fit.events_fitted;
  json["warnings"] = calibration.warnings;
  json["observables"]["n_hits"] = observable_json(calibration.hits);
  if (calibration.model.has_energy())
    json["observables"]["e_sp"] = observable_json(calibration.energy);
  constexpr std::array rules{"kmeans", "cuts", "posterior", "rising-cuts"};
  json["rule"] = rules.at(static_cast<std::size_t>(calibration.classes.rule));
  json["shares"] =
      calibration.classes.shares == ClassScheme::Shares::recorded ? "recorded" : "cross-section";
  json["classes"] = classes_json(calibration.classes, calibration.model.has_b());
  json["b_edges"] = calibration.classes.b_edges;
  json["model"] = model_json(calibration.model);
  json["provenance"] = provenance_json(calibration.provenance);
  return json.dump();
}

std::string rectangle_json(const RectanglePosterior& posterior) {
  const Rectangle& r = posterior.rectangle;
  const PosteriorSummary& s = posterior.summary;
  return Json{{"n_hits", {r.n_hits.low, r.n_hits.high}},
              {"e_sp", {r.e_sp.low, r.e_sp.high}},
              {"share", s.probability},
              {"centrality", s.centrality},
              {"b_mean", s.b_mean},
              {"b_sigma", s.b_sigma},
              {"b_low", s.b_low},
              {"b_high", s.b_high},
              {"b_edges", posterior.b_edges},
              {"b_probability", posterior.b_probability}}
      .dump();
}

}  // namespace centmon
