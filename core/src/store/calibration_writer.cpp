#include "centmon/core/calibration.hpp"
#include "centmon/core/text.hpp"
#include "centmon/v1/calibration.pb.h"
#include "store/calibration_format.hpp"

namespace centmon {
namespace {

void write(const std::vector<double>& values, google::protobuf::RepeatedField<double>* out) {
  out->Assign(values.begin(), values.end());
}

void write(const Uncertainty& uncertainty, v1::Uncertainty* out) {
  out->set_data(uncertainty.data);
  out->set_simulation(uncertainty.simulation);
  out->set_anchor(uncertainty.anchor);
  out->set_generator(uncertainty.generator);
  out->set_model(uncertainty.model);
}

void write(const Observable& observable, v1::Observable* out) {
  out->set_title(valid_utf8(observable.title));
  out->set_unit(valid_utf8(observable.unit));
  out->set_step(observable.step);
  out->set_low(observable.low);
  out->set_cell(observable.cell);
}

void write(const MixtureComponent& component, v1::MixtureComponent* out) {
  out->set_weight(component.weight);
  out->mutable_mean()->Add(component.mean.begin(), component.mean.end());
  for (const auto& row : component.covariance)
    out->mutable_covariance()->Add(row.begin(), row.end());
}

void write(const Bend& bend, v1::Bend* out) {
  write(bend.log_centre_n.coefficients, out->mutable_log_centre_n());
  write(bend.log_width_n.coefficients, out->mutable_log_width_n());
  write(bend.log_centre_e.coefficients, out->mutable_log_centre_e());
  write(bend.log_width_e.coefficients, out->mutable_log_width_e());
  write(bend.shear.coefficients, out->mutable_shear());
  out->set_prior_scale(bend.prior_scale);
}

void write(const Model& model, v1::Model* out) {
  v1::MomentCurves* curves = out->mutable_curves();
  write(model.curves.log_mean_n.coefficients, curves->mutable_log_mean_n());
  write(model.curves.log_variance_n.coefficients, curves->mutable_log_variance_n());
  write(model.curves.log_mean_e.coefficients, curves->mutable_log_mean_e());
  write(model.curves.log_variance_e.coefficients, curves->mutable_log_variance_e());
  write(model.curves.atanh_correlation.coefficients, curves->mutable_atanh_correlation());

  v1::Response* response = out->mutable_response();
  response->set_alpha_n(model.response.alpha_n);
  response->set_beta_n(model.response.beta_n);
  response->set_alpha_e(model.response.alpha_e);
  response->set_beta_e(model.response.beta_e);

  v1::Kernel* kernel = out->mutable_kernel();
  kernel->set_type(static_cast<v1::Kernel::Type>(model.kernel.type));
  kernel->set_scaling(static_cast<v1::Kernel::Scaling>(model.kernel.scaling));
  kernel->set_energy_scale(model.kernel.energy_scale);
  kernel->set_guard(model.kernel.guard);

  write(model.impact_parameter.c_b, out->mutable_impact_parameter()->mutable_c_b());
  write(model.impact_parameter.b, out->mutable_impact_parameter()->mutable_b());

  for (const MixtureComponent& component : model.components)
    write(component, out->add_components());
  if (model.bend) write(*model.bend, out->mutable_bend());
}

void write(const FitSummary& fit, v1::FitSummary* out) {
  for (const FitParameter& parameter : fit.parameters) {
    v1::FitParameter* added = out->add_parameters();
    added->set_name(parameter.name);
    added->set_value(parameter.value);
    added->set_error(parameter.error);
    write(parameter.uncertainty, added->mutable_uncertainty());
  }
  write(fit.covariance, out->mutable_covariance());
  out->set_anchor(fit.anchor);
  if (fit.fit_max) out->set_fit_max(*fit.fit_max);
  out->set_chi2(fit.chi2);
  out->set_ndf(fit.ndf);
  out->set_misplaced_share(fit.misplaced_share);
  out->set_events_recorded(fit.events_recorded);
  out->set_events_fitted(fit.events_fitted);
  out->set_method(valid_utf8(fit.method));
  if (fit.upper_anchor) out->set_upper_anchor(*fit.upper_anchor);
  out->set_smooth_misfit(fit.smooth_misfit);
  out->set_smooth_misfit_significance(fit.smooth_misfit_significance);
  for (const AnchorTrial& trial : fit.anchor_trials) {
    v1::AnchorTrial* added = out->add_anchor_trials();
    added->set_anchor(trial.anchor);
    added->set_epsilon(trial.epsilon);
    added->set_error(trial.error);
  }
  if (fit.turn_on) {
    out->mutable_turn_on()->set_offset(fit.turn_on->offset);
    out->mutable_turn_on()->set_slope(fit.turn_on->slope);
    out->mutable_turn_on()->set_plateau(fit.turn_on->plateau);
    out->set_turn_on_limit(fit.turn_on_limit);
  }
}

void write(const ClassScheme& scheme, v1::ClassScheme* out) {
  out->set_rule(static_cast<v1::ClassScheme::Rule>(scheme.rule));
  out->set_shares(static_cast<v1::ClassScheme::Shares>(scheme.shares));
  out->set_noise_n(scheme.noise_n);
  out->set_noise_e(scheme.noise_e);
  write(scheme.b_edges, out->mutable_b_edges());
  for (const CentralityClass& c : scheme.classes) {
    v1::CentralityClass* added = out->add_classes();
    added->set_from_percent(c.from_percent);
    added->set_to_percent(c.to_percent);
    added->set_centroid_n(c.centroid_n);
    added->set_centroid_e(c.centroid_e);
    added->set_weight(c.weight);
    added->set_lower_cut(c.lower_cut);
    added->set_share(c.share);
    added->set_b_mean(c.b_mean);
    added->set_b_sigma(c.b_sigma);
    write(c.b_probability, added->mutable_b_probability());
    added->set_centrality_cut(c.centrality_cut);
    added->set_recorded_share(c.recorded_share);
    write(c.b_mean_uncertainty, added->mutable_b_mean_uncertainty());
    if (c.n_part) added->set_n_part(*c.n_part);
    if (c.n_coll) added->set_n_coll(*c.n_coll);
    added->set_extrapolated(c.extrapolated);
    write(c.lower_cut_uncertainty, added->mutable_lower_cut_uncertainty());
  }
}

void write(const Histogram& histogram, v1::DataHistogram* out) {
  write(histogram.grid.n_edges, out->mutable_n_edges());
  write(histogram.grid.e_edges, out->mutable_e_edges());
  write(histogram.counts, out->mutable_counts());
  out->set_outside(histogram.outside);
  write(histogram.variances, out->mutable_variances());
}

void write(const Provenance& provenance, v1::Provenance* out) {
  out->set_program_version(provenance.program_version);
  for (const Provenance::Input& input : provenance.inputs) {
    v1::InputFile* added = out->add_inputs();
    added->set_role(input.role);
    added->set_name(valid_utf8(input.name));
    added->set_sha256(input.sha256);
    added->set_rows(input.rows);
  }
  for (const auto& [name, value] : provenance.options) {
    v1::Option* added = out->add_options();
    added->set_name(name);
    added->set_value(valid_utf8(value));
  }
}

}  // namespace

std::string serialize_calibration(const Calibration& calibration) {
  check_calibration(calibration);
  v1::Calibration out;
  write(calibration.model, out.mutable_model());
  write(calibration.hits, out.mutable_hits());
  if (calibration.model.has_energy()) write(calibration.energy, out.mutable_energy());
  write(calibration.fit, out.mutable_fit());
  write(calibration.classes, out.mutable_classes());
  write(calibration.data, out.mutable_data());
  write(calibration.provenance, out.mutable_provenance());
  for (const std::string& warning : calibration.warnings) out.add_warnings(valid_utf8(warning));
  if (calibration.pileup) {
    out.mutable_pileup()->set_fraction(calibration.pileup->fraction);
    write(calibration.pileup->shape, out.mutable_pileup()->mutable_shape());
    write(calibration.pileup->probability, out.mutable_pileup()->mutable_probability());
  }
  return seal(out.SerializeAsString(), calibration_format);
}

void save_calibration(const Calibration& calibration, const std::string& path) {
  write_file_atomically(path, serialize_calibration(calibration));
}

}  // namespace centmon
