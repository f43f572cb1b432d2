#include <algorithm>

#include "centmon/core/calibration.hpp"
#include "centmon/v1/calibration.pb.h"
#include "store/calibration_format.hpp"

namespace centmon {
namespace {

std::vector<double> read(const google::protobuf::RepeatedField<double>& values) {
  return {values.begin(), values.end()};
}

Uncertainty read(const v1::Uncertainty& in) {
  return {in.data(), in.simulation(), in.anchor(), in.generator(), in.model()};
}

std::optional<double> value_if(bool present, double value) {
  return present ? std::optional(value) : std::nullopt;
}

Observable read(const v1::Observable& in) {
  return {.title = in.title(),
          .unit = in.unit(),
          .step = in.step(),
          .low = in.low(),
          .cell = in.cell()};
}

std::vector<MixtureComponent> components_of(const v1::Model& in) {
  std::vector<MixtureComponent> components;
  for (const v1::MixtureComponent& stored : in.components()) {
    if (stored.mean_size() != 3 || stored.covariance_size() != 9) {
      throw InputError("a component of its mixture does not have three dimensions");
    }
    MixtureComponent& c = components.emplace_back(MixtureComponent{.weight = stored.weight()});
    std::ranges::copy(stored.mean(), c.mean.begin());
    auto entry = stored.covariance().begin();
    for (auto& row : c.covariance) entry = std::ranges::copy_n(entry, 3, row.begin()).in;
  }
  return components;
}

Bend read(const v1::Bend& in) {
  return {.log_centre_n = {read(in.log_centre_n())},
          .log_width_n = {read(in.log_width_n())},
          .log_centre_e = {read(in.log_centre_e())},
          .log_width_e = {read(in.log_width_e())},
          .shear = {read(in.shear())},
          .prior_scale = in.prior_scale()};
}

Model read(const v1::Model& in) {
  const v1::MomentCurves& curves = in.curves();
  const v1::Kernel& kernel = in.kernel();
  if (!v1::Kernel::Type_IsValid(kernel.type()) || !v1::Kernel::Scaling_IsValid(kernel.scaling())) {
    throw InputError("its kernel is unknown to this program; upgrade centmon");
  }
  return {.curves = {.log_mean_n = {read(curves.log_mean_n())},
                     .log_variance_n = {read(curves.log_variance_n())},
                     .log_mean_e = {read(curves.log_mean_e())},
                     .log_variance_e = {read(curves.log_variance_e())},
                     .atanh_correlation = {read(curves.atanh_correlation())}},
          .response = {.alpha_n = in.response().alpha_n(),
                       .beta_n = in.response().beta_n(),
                       .alpha_e = in.response().alpha_e(),
                       .beta_e = in.response().beta_e()},
          .kernel = {.type = static_cast<Kernel::Type>(kernel.type()),
                     .scaling = static_cast<Kernel::Scaling>(kernel.scaling()),
                     .energy_scale = kernel.energy_scale(),
                     .guard = kernel.guard()},
          .impact_parameter = {.c_b = read(in.impact_parameter().c_b()),
                               .b = read(in.impact_parameter().b())},
          .components = components_of(in),
          .bend = in.has_bend() ? std::optional(read(in.bend())) : std::nullopt};
}

FitSummary read(const v1::FitSummary& in) {
  FitSummary fit{.covariance = read(in.covariance()),
                 .anchor = in.anchor(),
                 .chi2 = in.chi2(),
                 .ndf = in.ndf(),
                 .misplaced_share = in.misplaced_share(),
                 .events_recorded = in.events_recorded(),
                 .events_fitted = in.events_fitted(),
                 .smooth_misfit = in.smooth_misfit(),
                 .smooth_misfit_significance = in.smooth_misfit_significance(),
                 .turn_on_limit = in.turn_on_limit()};
  for (const v1::AnchorTrial& trial : in.anchor_trials()) {
    fit.anchor_trials.push_back({trial.anchor(), trial.epsilon(), trial.error()});
  }
  if (in.has_turn_on()) {
    fit.turn_on = {in.turn_on().offset(), in.turn_on().slope(), in.turn_on().plateau()};
  }
  fit.fit_max = value_if(in.has_fit_max(), in.fit_max());
  fit.upper_anchor = value_if(in.has_upper_anchor(), in.upper_anchor());
  if (!in.method().empty()) fit.method = in.method();
  for (const v1::FitParameter& p : in.parameters()) {
    fit.parameters.push_back({.name = p.name(),
                              .value = p.value(),
                              .error = p.error(),
                              .uncertainty = read(p.uncertainty())});
  }
  return fit;
}

ClassScheme read(const v1::ClassScheme& in) {
  if (!v1::ClassScheme::Rule_IsValid(in.rule()) || !v1::ClassScheme::Shares_IsValid(in.shares())) {
    throw InputError("its rule for classes is unknown to this program; upgrade centmon");
  }
  ClassScheme scheme{.rule = static_cast<ClassScheme::Rule>(in.rule()),
                     .noise_n = in.noise_n(),
                     .noise_e = in.noise_e(),
                     .b_edges = read(in.b_edges()),
                     .shares = static_cast<ClassScheme::Shares>(in.shares())};
  for (const v1::CentralityClass& c : in.classes()) {
    scheme.classes.push_back({.from_percent = c.from_percent(),
                              .to_percent = c.to_percent(),
                              .centroid_n = c.centroid_n(),
                              .centroid_e = c.centroid_e(),
                              .weight = c.weight(),
                              .lower_cut = c.lower_cut(),
                              .share = c.share(),
                              .b_mean = c.b_mean(),
                              .b_sigma = c.b_sigma(),
                              .b_probability = read(c.b_probability()),
                              .centrality_cut = c.centrality_cut(),
                              .recorded_share = c.recorded_share(),
                              .b_mean_uncertainty = read(c.b_mean_uncertainty()),
                              .n_part = value_if(c.has_n_part(), c.n_part()),
                              .n_coll = value_if(c.has_n_coll(), c.n_coll()),
                              .extrapolated = c.extrapolated(),
                              .lower_cut_uncertainty = read(c.lower_cut_uncertainty())});
  }
  return scheme;
}

Histogram read(const v1::DataHistogram& in) {
  return {.grid = {.n_edges = read(in.n_edges()), .e_edges = read(in.e_edges())},
          .counts = read(in.counts()),
          .outside = in.outside(),
          .variances = read(in.variances())};
}

Provenance read(const v1::Provenance& in) {
  Provenance provenance{.program_version = in.program_version()};
  for (const v1::InputFile& file : in.inputs()) {
    provenance.inputs.push_back(
        {.role = file.role(), .name = file.name(), .sha256 = file.sha256(), .rows = file.rows()});
  }
  for (const v1::Option& option : in.options()) {
    provenance.options.emplace_back(option.name(), option.value());
  }
  return provenance;
}

}  // namespace

Calibration parse_calibration(std::string_view bytes, const std::string& name) {
  const Unsealed file = unseal(bytes, calibration_format, name);
  try {
    v1::Calibration in;
    if (!in.ParseFromString(file.payload)) throw InputError("its contents are not a calibration");
    Calibration calibration{.model = read(in.model()),
                            .hits = read(in.hits()),
                            .energy = in.has_energy() ? read(in.energy()) : Observable{},
                            .fit = read(in.fit()),
                            .classes = read(in.classes()),
                            .data = read(in.data()),
                            .provenance = read(in.provenance()),
                            .warnings = {in.warnings().begin(), in.warnings().end()},
                            .id = file.checksum};
    if (in.has_pileup()) {
      calibration.pileup = {.fraction = in.pileup().fraction(),
                            .shape = read(in.pileup().shape()),
                            .probability = read(in.pileup().probability())};
    }
    check_calibration(calibration);
    return calibration;
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

Calibration load_calibration(const std::string& path) {
  return parse_calibration(read_file(path), path);
}

}  // namespace centmon
