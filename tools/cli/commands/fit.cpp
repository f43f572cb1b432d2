#include <fmt/core.h>

#include <filesystem>

#include "centmon/offline/calibrate.hpp"
#include "centmon/offline/describe.hpp"
#include "centmon/online/archive.hpp"
#include "centmon/online/wire.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"

namespace centmon::cli {
namespace {

struct Arguments {
  std::vector<std::string> simulations;
  std::string data;
  std::string output;
  std::string anchor = "auto";
  std::string observables;
  std::string epsilon;
  std::string edges;
  std::vector<std::string> units;
  FitOptions fit;
  DataOptions reading;
  TableArguments table;
  bool json = false;
};

FitOptions fit_options(const Arguments& arguments) {
  FitOptions options = arguments.fit;
  options.progress = note;
  if (arguments.anchor != "auto") {
    const std::vector<double> anchor = number_list(arguments.anchor, "--anchor");
    if (anchor.size() != 1)
      throw InputError("--anchor " + arguments.anchor + ": give one number, or auto");
    options.anchor = anchor.front();
  }
  if (!arguments.epsilon.empty()) options.epsilon = estimate_from(arguments.epsilon, "--epsilon");
  if (!arguments.edges.empty()) options.edges = number_list(arguments.edges, "--edges");
  options.check();
  return options;
}

/// Before the work, so that a slip of the hand costs neither minutes nor an input file.
void check_output(const Arguments& arguments, const std::string& output) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path folder = fs::absolute(output).parent_path();
  if (!fs::is_directory(folder, ignored) || fs::is_directory(output, ignored)) {
    throw InputError(output + ": this must be a file in a folder that exists");
  }
  std::vector<std::string> inputs = arguments.simulations;
  inputs.push_back(arguments.data);
  for (const std::string& input : inputs) {
    if (fs::equivalent(input, output, ignored))
      throw InputError(output + ": this would overwrite an input");
  }
}

RecordedData read_archived(const std::string& path, DataOptions::Energy energy) {
  Histogram histogram = recorded_histogram(load_snapshot(path), PeriodChoice::run);
  if (energy == DataOptions::Energy::ignored)
    histogram = histogram.rebinned({.n_edges = histogram.grid.n_edges});
  RecordedData data = RecordedData::from_histogram(std::move(histogram));
  data.source = {
      .role = "data", .name = std::filesystem::path(path).filename(), .sha256 = file_sha256(path)};
  return data;
}

RecordedData read_recorded(const Arguments& arguments) {
  DataOptions reading = arguments.reading;
  if (!arguments.observables.empty()) {
    reading.energy = arguments.observables == "n_hits" ? DataOptions::Energy::ignored
                                                       : DataOptions::Energy::required;
  }
  const auto units = assignments(arguments.units, {"n_hits", "e_sp"}, "--unit");
  note("reading " + arguments.data);
  RecordedData data = is_snapshot_file(arguments.data)
                          ? read_archived(arguments.data, reading.energy)
                          : read_data(arguments.data, reading, arguments.table.parsed());
  for (const auto& [name, unit] : units) (name == "n_hits" ? data.hits : data.energy).unit = unit;
  return data;
}

int run(const Arguments& arguments) {
  const FitOptions options = fit_options(arguments);
  check_output(arguments, arguments.output);
  const RecordedData data = read_recorded(arguments);
  std::vector<Simulation> simulations;
  for (const std::string& path : arguments.simulations) {
    note("reading " + path);
    simulations.push_back(read_simulation(path, data.has_energy(), arguments.table.parsed()));
  }
  const Calibration calibration = calibrate(simulations, data, options);
  save_calibration(calibration, arguments.output);
  note("wrote " + arguments.output);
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
      {{"--sim", "SIM", &a->simulations, "Minimum-bias simulation with b"},
       {"--data", "DATA", &a->data, "Recorded events, or their histogram", true},
       {"-o,--output", "CAL.pb", &a->output, "The calibration to write", true},
       {"--anchor", "N|auto", &a->anchor,
        "Least hits at which the trigger is fully efficient (auto)"},
       {"--fit-max", "N", &a->fit.fit_max, "Most hits to fit"},
       {"--observables",
        "",
        &a->observables,
        "What to fit (both, if the data have both)",
        false,
        {"n_hits", "n_hits,e_sp"}},
       {"--epsilon", "VALUE[,ERROR]", &a->epsilon,
        "An outside trigger efficiency; fixed if it has no error"},
       {"--edges", "0,10,...,100", &a->edges, "Borders of the classes in per cent (steps of 10)"},
       {"--degree", "N", &a->fit.degree, "Degree of the polynomials in c_b (8)"},
       {"--energy-scale", "FACTOR", &a->fit.energy_scale,
        "Factor on the energy inside the kernel (chosen)"},
       {"--guard", "SHARE", &a->fit.guard, "Share of unrotated Gammas in the kernel (0.02)"},
       {"--unit", "NAME=UNIT", &a->units, "An observable's unit for plots, as in e_sp=GeV"},
       {"--all-events", "", &a->reading.all_events, "Keep data rows with triggered = 0"},
       json_option(&a->json)},
      [a] { return run(*a); }}
      .with(a->table.options());
}

}  // namespace centmon::cli
