#include "cli/data_arguments.hpp"

#include "cli/archived_data.hpp"

namespace centmon::cli {

std::vector<Option> DataArguments::options() {
  std::vector<Option> all{
      {"--sim", "SIM", &simulations,
       "Minimum-bias simulation with b; any further ones give an uncertainty"},
      {"--data", "DATA", &data, "Recorded events, their histogram, or an archived run", true},
      {"--run", "N", &run, "The run to take from an archive"},
      {"--config", "FILE.toml", &config,
       "The daemon's, for the triggers that select the data and measure epsilon"},
      {"--observables",
       "",
       &observables,
       "What to fit (both, if the data have both)",
       false,
       {"n_hits", "n_hits,e_sp"}},
      {"--unit", "NAME=UNIT", &units, "An observable's unit for plots, as in e_sp=GeV"},
      {"--title", "NAME=TITLE", &titles, "Its title, as in n_hits=Hodoscope"},
      {"--all-events", "", &all_events, "Keep data rows with triggered = 0"},
  };
  for (Option& option : table.options()) all.push_back(std::move(option));
  return all;
}

std::vector<std::string> DataArguments::paths() const {
  std::vector<std::string> all = simulations;
  all.push_back(data);
  if (!config.empty()) all.push_back(config);
  return all;
}

RecordedData DataArguments::read_data(const FitOptions& fit) const {
  DataOptions reading{.all_events = all_events};
  if (!observables.empty()) {
    reading.energy =
        observables == "n_hits" ? DataOptions::Energy::ignored : DataOptions::Energy::required;
  }
  if (!fits_energy(fit.method)) reading.energy = DataOptions::Energy::ignored;
  const auto given_titles = assignments(titles, {"n_hits", "e_sp"}, "--title");
  const auto given_units = assignments(units, {"n_hits", "e_sp"}, "--unit");
  const bool archived = is_archived(data);
  if (run && !archived) throw InputError("--run picks a run from an archive, and --data is none");
  if (fit.epsilon_from_masks && !archived && config.empty()) {
    throw InputError(
        "--epsilon masks needs the triggers' bits: give the daemon's --config FILE.toml");
  }
  const auto triggers = ConfiguredTriggers::of(config, fit.epsilon_from_masks);
  reading.triggers = triggers.masks;
  note("reading " + data);
  RecordedData recorded = archived ? read_archived(data, run_number(run), reading.energy, triggers)
                                   : centmon::read_data(data, reading, table.parsed());
  for (const auto& [name, unit] : given_units)
    (name == "n_hits" ? recorded.hits : recorded.energy).unit = unit;
  for (const auto& [name, title] : given_titles)
    (name == "n_hits" ? recorded.hits : recorded.energy).title = title;
  return recorded;
}

std::vector<Simulation> DataArguments::read_simulations(FitMethod method, bool with_energy) const {
  std::vector<Simulation> found;
  for (const std::string& path : simulations) {
    note("reading " + path);
    found.push_back(method == FitMethod::glauber
                        ? read_geometry(path, table.parsed())
                        : read_simulation(path, with_energy, table.parsed()));
  }
  return found;
}

}  // namespace centmon::cli
