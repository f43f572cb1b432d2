#include <fmt/core.h>

#include <filesystem>
#include <future>

#include "centmon/core/stored_file.hpp"
#include "centmon/offline/calibrate.hpp"
#include "centmon/offline/describe.hpp"
#include "centmon/offline/report.hpp"
#include "cli/archived_data.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/output_file.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  std::vector<std::string> simulations;
  std::string data;
  std::string output;
  std::string report;
  std::string config;
  std::optional<std::uint64_t> run;
  std::string anchor;
  std::string method;
  std::string kernel;
  std::string classes;
  std::string shares;
  std::string observables;
  std::string epsilon;
  std::string edges;
  std::vector<std::string> units;
  std::vector<std::string> titles;
  FitOptions fit;
  DataOptions reading;
  TableArguments table;
  bool json = false;
};

FitOptions fit_options(const Arguments& arguments) {
  FitOptions options = arguments.fit;
  options.progress = note;
  for (const FitMethod method : {FitMethod::gamma_fit, FitMethod::glauber, FitMethod::adaptive}) {
    if (arguments.method == to_string(method)) options.method = method;
  }
  options.kernel = kernel_named(arguments.kernel);
  if (!fits_energy(options.method) && arguments.observables == "n_hits,e_sp") {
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
  options.check();
  return options;
}

RecordedData read_recorded(const Arguments& arguments, const FitOptions& options) {
  DataOptions reading = arguments.reading;
  if (!arguments.observables.empty()) {
    reading.energy = arguments.observables == "n_hits" ? DataOptions::Energy::ignored
                                                       : DataOptions::Energy::required;
  }
  if (!fits_energy(options.method)) reading.energy = DataOptions::Energy::ignored;
  const auto titles = assignments(arguments.titles, {"n_hits", "e_sp"}, "--title");
  const auto units = assignments(arguments.units, {"n_hits", "e_sp"}, "--unit");
  const bool archived = is_archived(arguments.data);
  if (arguments.run && !archived)
    throw InputError("--run picks a run from an archive, and --data is none");
  if (options.epsilon_from_masks && !archived && arguments.config.empty()) {
    throw InputError(
        "--epsilon masks needs the triggers' bits: give the daemon's --config FILE.toml");
  }
  const auto triggers = ConfiguredTriggers::of(arguments.config, options.epsilon_from_masks);
  reading.triggers = triggers.masks;
  note("reading " + arguments.data);
  RecordedData data =
      archived ? read_archived(arguments.data, run_number(arguments.run), reading.energy, triggers)
               : read_data(arguments.data, reading, arguments.table.parsed());
  for (const auto& [name, unit] : units) (name == "n_hits" ? data.hits : data.energy).unit = unit;
  for (const auto& [name, title] : titles)
    (name == "n_hits" ? data.hits : data.energy).title = title;
  return data;
}

std::vector<Simulation> read_simulations(const Arguments& arguments, FitMethod method,
                                         bool with_energy) {
  std::vector<Simulation> simulations;
  for (const std::string& path : arguments.simulations) {
    note("reading " + path);
    const TableOptions table = arguments.table.parsed();
    simulations.push_back(method == FitMethod::glauber ? read_geometry(path, table)
                                                       : read_simulation(path, with_energy, table));
  }
  return simulations;
}

/// Only the data show whether the energy is fitted. The simulations are read meanwhile for the
/// usual answer, and again if it was wrong, which only a file allows.
std::pair<RecordedData, std::vector<Simulation>> read_inputs(const Arguments& arguments,
                                                             const FitOptions& options) {
  const bool usual = fits_energy(options.method) && arguments.observables != "n_hits";
  const bool meanwhile = options.threads != 1 &&
                         std::ranges::all_of(arguments.simulations, [](const std::string& path) {
                           std::error_code ignored;
                           return std::filesystem::is_regular_file(path, ignored);
                         });
  auto early = std::async(meanwhile ? std::launch::async : std::launch::deferred, read_simulations,
                          std::cref(arguments), options.method, usual);
  RecordedData data = read_recorded(arguments, options);
  const bool with_energy = data.has_energy();
  return {std::move(data), with_energy == usual
                               ? early.get()
                               : read_simulations(arguments, options.method, with_energy)};
}

int run(const Arguments& arguments) {
  const FitOptions options = fit_options(arguments);
  std::vector<std::string> inputs = arguments.simulations;
  inputs.push_back(arguments.data);
  if (!arguments.config.empty()) inputs.push_back(arguments.config);
  check_output(arguments.output, inputs);
  inputs.push_back(arguments.output);
  if (!arguments.report.empty()) check_output(arguments.report, inputs);
  const auto [data, simulations] = read_inputs(arguments, options);
  const Calibration calibration = calibrate(simulations, data, options);
  save_calibration(calibration, arguments.output);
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
  return Command{
      "fit",
      "Calibrate on a simulation and recorded data",
      {{"--sim", "SIM", &a->simulations,
        "Minimum-bias simulation with b; any further ones give an uncertainty"},
       {"--data", "DATA", &a->data, "Recorded events, their histogram, or an archived run", true},
       {"--run", "N", &a->run, "The run to take from an archive"},
       {"-o,--output", "CAL.pb", &a->output, "The calibration to write", true},
       report_option(&a->report),
       {"--anchor", "N|auto", &a->anchor,
        "Least hits at which the trigger is fully efficient (auto)"},
       {"--fit-max", "N", &a->fit.fit_max, "Most hits to fit"},
       {"--observables",
        "",
        &a->observables,
        "What to fit (both, if the data have both)",
        false,
        {"n_hits", "n_hits,e_sp"}},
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
       {"--pileup", "", &a->fit.pileup, "Fit the share of pile-up, and flag it when classifying"},
       {"--epsilon", "VALUE[,ERROR]|masks", &a->epsilon,
        "An outside trigger efficiency, fixed if it has no error; or that of the trigger masks"},
       {"--config", "FILE.toml", &a->config,
        "The daemon's, for the triggers that select the data and measure epsilon"},
       {"--edges", "0,10,...,100", &a->edges, "Borders of the classes in per cent (steps of 10)"},
       {"--degree", "N", &a->fit.degree, "Degree of the polynomials in c_b (8)"},
       {"--energy-scale", "FACTOR", &a->fit.energy_scale,
        "Factor on the energy inside the kernel (chosen)"},
       {"--guard", "SHARE", &a->fit.guard, "Share of unrotated Gammas in the kernel (0.02)"},
       {"--unit", "NAME=UNIT", &a->units, "An observable's unit for plots, as in e_sp=GeV"},
       {"--title", "NAME=TITLE", &a->titles, "Its title, as in n_hits=Hodoscope"},
       {"--quick", "", &a->fit.quick, "Leave out the simulation's and the anchor's uncertainties"},
       {"--threads", "N", &a->fit.threads, "The calibration does not depend on it (all cores)"},
       {"--all-events", "", &a->reading.all_events, "Keep data rows with triggered = 0"},
       json_option(&a->json)},
      [a] { return run(*a); }}
      .with(a->table.options());
}

}  // namespace centmon::cli
