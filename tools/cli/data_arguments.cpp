#include "cli/data_arguments.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "centmon/offline/reduce.hpp"
#include "cli/archived_data.hpp"

namespace centmon::cli {

std::vector<Option> DataArguments::options() {
  std::vector<Option> all{
      {"--sim", "SIM", &simulations,
       "Minimum-bias simulation with b; any further ones give an uncertainty"},
      {"--data", "DATA...", &data,
       "Recorded events or their histograms, as files or patterns; or an archived run", true},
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
      {"--events", "N", &events, "How many events a normalised histogram stands for"},
      {"--contents",
       "",
       &contents,
       "What a histogram's uneven bins hold, if the file does not show it",
       false,
       {"counts", "density"}},
      {"--sim-column", "OURS=THEIRS", &simulation_columns,
       "As --column, for the simulations alone"},
  };
  for (Option& option : table.options()) all.push_back(std::move(option));
  return all;
}

std::vector<std::string> DataArguments::data_files() const { return files_matching(data); }

std::vector<std::string> DataArguments::paths() const {
  std::vector<std::string> all = data_files();
  for (const std::string& simulation : simulations) {
    for (std::string& path : files_matching({simulation})) all.push_back(std::move(path));
  }
  for (std::string& path : all) path = file_of_table(path);
  if (!config.empty()) all.push_back(config);
  return all;
}

RecordedData DataArguments::read_data(const FitOptions& fit) const {
  DataOptions reading{.all_events = all_events, .events = events};
  if (!contents.empty()) reading.density = contents == "density";
  if (!observables.empty()) {
    reading.energy =
        observables == "n_hits" ? DataOptions::Energy::ignored : DataOptions::Energy::required;
  }
  if (!fits_energy(fit.method)) reading.energy = DataOptions::Energy::ignored;
  const auto given_titles = assignments(titles, {"n_hits", "e_sp"}, "--title");
  const auto given_units = assignments(units, {"n_hits", "e_sp"}, "--unit");
  const std::vector<std::string> files = data_files();
  const auto archive = std::ranges::find_if(files, is_archived);
  const bool archived = archive != files.end();
  if (archived && (files.size() > 1 || events || reading.density)) {
    throw InputError(*archive +
                     " is a folder or an archived run, so it must be the only --data, with "
                     "neither --events nor --contents. `centmon merge` adds up archived runs");
  }
  if (run && !archived) throw InputError("--run picks a run from an archive, and --data is none");
  if (fit.epsilon_from_masks && !archived && config.empty()) {
    throw InputError(
        "--epsilon masks needs the triggers' bits: give the daemon's --config FILE.toml");
  }
  const auto triggers = ConfiguredTriggers::of(config, fit.epsilon_from_masks);
  reading.triggers = triggers.masks;
  note("reading " + files.front() +
       (files.size() > 1 ? fmt::format(" and {} more", files.size() - 1) : ""));
  RecordedData recorded = archived
                              ? read_archived(*archive, run_number(run), reading.energy, triggers)
                              : read_data_files(files, reading, table.parsed());
  for (const auto& [name, unit] : given_units)
    (name == "n_hits" ? recorded.hits : recorded.energy).unit = unit;
  for (const auto& [name, title] : given_titles)
    (name == "n_hits" ? recorded.hits : recorded.energy).title = title;
  return recorded;
}

std::vector<Simulation> DataArguments::read_simulations(FitMethod method, bool with_energy) const {
  TableArguments own = table;
  own.columns.insert(own.columns.end(), simulation_columns.begin(), simulation_columns.end());
  const TableOptions options = own.parsed();
  const auto read = [&](const std::string& path) {
    return method == FitMethod::glauber ? read_geometry(path, options)
                                        : read_simulation(path, with_energy, options);
  };
  std::vector<Simulation> found;
  for (const std::string& pattern : simulations) {
    note("reading " + pattern);
    // The files of one pattern are one generator's.
    const std::vector<std::string> files = files_matching({pattern});
    found.push_back(read(files.front()));
    for (std::size_t i = 1; i < files.size(); ++i) found.back().merge(read(files[i]));
  }
  return found;
}

}  // namespace centmon::cli
