#include <array>

#include "centmon/core/text.hpp"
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
    entry["t_aa"] = nullptr;
    for (const ClassMean& mean : all_means(c)) {
      const std::string name = valid_utf8(mean.name);
      entry["means"][name] = {{"mean", mean.mean},
                              {"sigma", mean.sigma},
                              {"uncertainty", uncertainty_json(mean.uncertainty)}};
      // A column with the name of another key is only among the means.
      if (entry.contains(name) && name != "t_aa") continue;
      entry[name] = mean.mean;
      entry.emplace(name + "_sigma", mean.sigma);
      entry.emplace(name + "_uncertainty", uncertainty_json(mean.uncertainty));
    }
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

Json corrections_json(const Corrections& corrections) {
  Json json{{"where", corrections.where},
            {"define", {{"n_hits", corrections.define_n_hits}, {"e_sp", corrections.define_e_sp}}},
            {"selected_share", corrections.selected_share},
            {"curves", Json::array()}};
  if (const Histogram& removed = corrections.removed; !removed.counts.empty()) {
    json["removed"] = {{"n_edges", removed.grid.n_edges},
                       {"e_edges", removed.grid.e_edges},
                       {"counts", removed.counts}};
  }
  for (const GainCurve& curve : corrections.curves) {
    const std::size_t steps = curve.gain_n.size() - 1;
    Json residuals = Json::array();
    for (const GainCurve::Residual& r : curve.residuals) {
      residuals.push_back(
          {{"x", r.x}, {"gain_n", estimate_json(r.gain_n)}, {"gain_e", estimate_json(r.gain_e)}});
    }
    json["curves"].push_back(
        {{"column", valid_utf8(curve.column)},
         {"x",
          regular_edges(curve.low, (curve.high - curve.low) / static_cast<double>(steps), steps)},
         {"gain_n", curve.gain_n},
         {"gain_e", curve.gain_e},
         {"residuals", std::move(residuals)}});
  }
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
  if (!calibration.corrections.empty())
    json["corrections"] = corrections_json(calibration.corrections);
  for (const RunConstants& run : calibration.corrections.runs) {
    json["runs"].push_back({{"run", run.run},
                            {"events", run.events},
                            {"gain_n", estimate_json(run.gain_n)},
                            {"gain_e", estimate_json(run.gain_e)},
                            {"epsilon", estimate_json(run.epsilon)},
                            {"borrowed", run.borrowed}});
  }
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
