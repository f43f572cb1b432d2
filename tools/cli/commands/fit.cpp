#include <fmt/core.h>

#include <filesystem>
#include <future>

#include "centmon/core/corrector.hpp"
#include "centmon/core/stored_file.hpp"
#include "centmon/offline/calibrate.hpp"
#include "centmon/offline/describe.hpp"
#include "centmon/offline/report.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/data_arguments.hpp"
#include "cli/flags.hpp"
#include "cli/output_file.hpp"
#include "cli/period_arguments.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  std::string output;
  std::string report;
  std::string anchor;
  std::string method;
  std::string kernel;
  std::string classes;
  std::string shares;
  std::string epsilon;
  std::string edges;
  FitOptions fit;
  std::vector<std::string> means;
  DataArguments input;
  PeriodArguments period;
  bool json = false;
};

FitOptions fit_options(const Arguments& arguments) {
  FitOptions options = arguments.fit;
  options.progress = note;
  for (const FitMethod method : {FitMethod::gamma_fit, FitMethod::glauber, FitMethod::adaptive}) {
    if (arguments.method == to_string(method)) options.method = method;
  }
  options.kernel = kernel_named(arguments.kernel);
  if (!fits_energy(options.method) && arguments.input.observables == "n_hits,e_sp") {
    throw InputError("--method " + arguments.method +
                     " fits n_hits alone; leave out --observables");
  }
  if (options.method == FitMethod::adaptive && arguments.classes == "kmeans") {
    throw InputError("--method adaptive cuts its classes on the posterior; leave out --classes");
  }
  options.posterior_classes = arguments.classes == "posterior";
  if (arguments.shares == "recorded") options.shares = ClassScheme::Shares::recorded;
  options.search_anchor = arguments.anchor == "auto";
  if (!arguments.anchor.empty() && !options.search_anchor) {
    const std::vector<double> anchor = number_list(arguments.anchor, "--anchor");
    if (anchor.size() != 1)
      throw InputError("--anchor " + arguments.anchor + ": give one number, or auto");
    options.anchor = anchor.front();
  }
  options.epsilon_from_masks = arguments.epsilon == "masks";
  if (!arguments.epsilon.empty() && !options.epsilon_from_masks)
    options.epsilon = estimate_from(arguments.epsilon, "--epsilon");
  if (!arguments.edges.empty()) options.edges = number_list(arguments.edges, "--edges");
  if (options.method == FitMethod::gamma_fit && !arguments.means.empty()) {
    throw InputError("--mean needs a simulation, and --method gamma-fit has none");
  }
  options.check();
  return options;
}

/// Only the data show whether the energy is fitted. The simulations are read meanwhile for the
/// usual answer, and again if it was wrong, which only a file allows.
std::pair<Calibration, std::vector<Simulation>> fit(const Arguments& arguments,
                                                    const FitOptions& options) {
  const PeriodOptions stage = arguments.period.parsed();
  DataArguments input = arguments.input;
  input.table.further_columns = Corrector(stage.corrections(), true).columns();
  std::ranges::copy(arguments.means, std::back_inserter(input.table.further_columns));
  SimulationColumns columns{stage.define_n_hits, stage.define_e_sp, arguments.means,
                            options.method == FitMethod::glauber};
  const bool usual = fits_energy(options.method) && arguments.input.observables != "n_hits";
  const bool meanwhile =
      options.threads != 1 &&
      std::ranges::all_of(arguments.input.simulations, [](const std::string& path) {
        std::error_code ignored;
        return std::filesystem::is_regular_file(path, ignored);
      });
  if (!stage.empty() || was_corrected(input)) {
    const RunPeriod period = read_period(input, stage, options);
    if (!period.applied.empty()) {
      columns.define_n_hits = period.applied.define_n_hits;
      columns.define_e_sp = period.applied.define_e_sp;
    }
    std::vector<Simulation> simulations = input.read_simulations(columns, period.has_energy);
    Calibration calibration = calibrate(simulations, period, options);
    return {std::move(calibration), std::move(simulations)};
  }
  auto early = std::async(meanwhile ? std::launch::async : std::launch::deferred,
                          [&] { return input.read_simulations(columns, usual); });
  const RecordedData data = input.read_data(options);
  std::vector<Simulation> simulations =
      data.has_energy() == usual ? early.get() : input.read_simulations(columns, data.has_energy());
  Calibration calibration = calibrate(simulations, data, options);
  return {std::move(calibration), std::move(simulations)};
}

int run(const Arguments& arguments) {
  const FitOptions options = fit_options(arguments);
  std::vector<std::string> inputs = arguments.input.paths();
  check_output(arguments.output, inputs);
  inputs.push_back(arguments.output);
  if (!arguments.report.empty()) check_output(arguments.report, inputs);
  const auto [fitted, simulations] = fit(arguments, options);
  save_calibration(fitted, arguments.output);
  const Calibration calibration = with_flags(fitted);
  note("wrote " + arguments.output);
  if (!arguments.report.empty()) {
    write_file_atomically(arguments.report, fit_report_html(calibration, arguments.output,
                                                            simulations, options.threads));
    note("wrote " + arguments.report);
  }
  for (const std::string& warning : calibration.warnings) note("warning: " + warning);
  fmt::print("{}",
             arguments.json ? calibration_json(calibration) + "\n" : calibration_text(calibration));
  return 0;
}

}  // namespace

Command fit_command() {
  auto a = std::make_shared<Arguments>();
  return Command{"fit", "Calibrate on a simulation and recorded data", a->input.options(),
                 [a] { return run(*a); }}
      .with(a->period.options())
      .with(
          {{"-o,--output", "CAL.pb", &a->output, "The calibration to write", true},
           report_option(&a->report),
           {"--anchor", "N|auto", &a->anchor,
            "Least hits at which the trigger is fully efficient (auto)"},
           {"--fit-max", "N", &a->fit.fit_max, "Most hits to fit"},
           {"--method",
            "",
            &a->method,
            "The paper's, one that adapts to measured data, or a baseline (scaled)",
            false,
            {"scaled", "adaptive", "gamma-fit", "glauber"}},
           {"--kernel", "", &a->kernel,
            "The fluctuations at fixed b (rotated-gamma; for a hodoscope, gamma-copula)", false,
            kernel_names()},
           {"--classes",
            "",
            &a->classes,
            "How two observables are divided (kmeans)",
            false,
            {"kmeans", "posterior"}},
           {"--shares",
            "",
            &a->shares,
            "What the percentages are of (cross-section)",
            false,
            {"cross-section", "recorded"}},
           {"--cross-section", "BARN", &a->fit.cross_section,
            "The inelastic cross-section, from which adaptive and gamma-fit get b"},
           {"--pileup", "", &a->fit.pileup,
            "Fit the share of pile-up, and flag it when classifying"},
           {"--epsilon", "VALUE[,ERROR]|masks", &a->epsilon,
            "An outside trigger efficiency, fixed if it has no error; or that of the trigger "
            "masks"},
           {"--edges", "0,10,...,100", &a->edges,
            "Borders of the classes in per cent (steps of 10)"},
           {"--sigma-nn", "MB", &a->fit.sigma_nn_mb,
            "The inelastic nucleon-nucleon cross-section, for T_AA"},
           {"--mean", "COLUMN", &a->means,
            "Give each class the mean of this column of the simulation; may repeat"},
           {"--degree", "N", &a->fit.degree, "Degree of the polynomials in c_b (8)"},
           {"--energy-scale", "FACTOR", &a->fit.energy_scale,
            "Factor on the energy inside the kernel (chosen)"},
           {"--guard", "SHARE", &a->fit.guard, "Share of unrotated Gammas in the kernel (0.02)"},
           {"--quick", "", &a->fit.quick,
            "Leave out the simulation's and the anchor's uncertainties"},
           {"--threads", "N", &a->fit.threads, "The calibration does not depend on it (all cores)"},
           json_option(&a->json)});
}

}  // namespace centmon::cli
