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

std::optional<std::string> DataArguments::archive() const {
  const std::vector<std::string> files = data_files();
  const auto found = std::ranges::find_if(files, is_archived);
  if (found == files.end()) {
    if (run) throw InputError("--run picks a run from an archive, and --data is none");
    return std::nullopt;
  }
  if (files.size() > 1 || events || !contents.empty()) {
    throw InputError(*found +
                     " is a folder or an archived run, so it must be the only --data, with "
                     "neither --events nor --contents. `centmon merge` adds up archived runs");
  }
  return *found;
}

ConfiguredTriggers DataArguments::triggers(const FitOptions& fit) const {
  if (fit.epsilon_from_masks && config.empty() && !archive()) {
    throw InputError(
        "--epsilon masks needs the triggers' bits: give the daemon's --config FILE.toml");
  }
  return ConfiguredTriggers::of(config, fit.epsilon_from_masks);
}

DataOptions DataArguments::reading(const FitOptions& fit) const {
  DataOptions options{.all_events = all_events, .triggers = triggers(fit).masks, .events = events};
  if (!contents.empty()) options.density = contents == "density";
  if (!observables.empty()) {
    options.energy =
        observables == "n_hits" ? DataOptions::Energy::ignored : DataOptions::Energy::required;
  }
  if (!fits_energy(fit.method)) options.energy = DataOptions::Energy::ignored;
  return options;
}

void DataArguments::label(Observable& hits, Observable& energy) const {
  for (const auto& [name, unit] : assignments(units, {"n_hits", "e_sp"}, "--unit"))
    (name == "n_hits" ? hits : energy).unit = unit;
  for (const auto& [name, title] : assignments(titles, {"n_hits", "e_sp"}, "--title"))
    (name == "n_hits" ? hits : energy).title = title;
}

RecordedData DataArguments::read_data(const FitOptions& fit) const {
  RecordedData recorded;
  label(recorded.hits, recorded.energy);  // A mistake shows before the files are read.
  const std::optional<std::string> archived = archive();
  const DataOptions options = reading(fit);
  const std::vector<std::string> files = data_files();
  note("reading " + files.front() +
       (files.size() > 1 ? fmt::format(" and {} more", files.size() - 1) : ""));
  recorded = archived ? ArchivedRun(*archived, run_number(run)).data(options.energy, triggers(fit))
                      : read_data_files(files, options, table.parsed());
  label(recorded.hits, recorded.energy);
  return recorded;
}

std::vector<Simulation> DataArguments::read_simulations(SimulationColumns columns,
                                                        bool with_energy) const {
  TableArguments own = table;
  own.columns.insert(own.columns.end(), simulation_columns.begin(), simulation_columns.end());
  const TableOptions options = own.parsed();
  std::vector<Simulation> found;
  for (const std::string& pattern : simulations) {
    note("reading " + pattern);
    // The files of one pattern are one generator's.
    const std::vector<std::string> files = files_matching({pattern});
    found.push_back(read_simulation(files.front(), with_energy, options, columns));
    for (std::size_t i = 1; i < files.size(); ++i)
      found.back().merge(read_simulation(files[i], with_energy, options, columns));
    // Only the first simulation gives the classes their means.
    columns.means.clear();
  }
  return found;
}

}  // namespace centmon::cli
