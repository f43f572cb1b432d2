#include "sample/simulation_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "centmon/offline/raw_row.hpp"
#include "centmon/offline/simulation.hpp"
#include "sample/rows.hpp"

namespace centmon {

void add_row(Simulation& simulation, const SimulatedEvent& event, const std::string& where) try {
  simulation.add(event);
} catch (const InputError& error) {
  throw InputError(where + ": " + error.what());
}

void read_simulated_rows(TableReader& table, Simulation& simulation,
                         const std::function<void(SimulatedEvent&)>& complete) {
  const std::size_t b = table.column("b");
  const auto weight = table.find("weight");
  const auto n_part = table.find("n_part");
  const auto n_coll = table.find("n_coll");
  UnusableRows unusable;
  while (table.next()) {
    SimulatedEvent event{.b = table.number(b),
                         .weight = number_or(table, weight, 1),
                         .n_part = number_or(table, n_part, 0),
                         .n_coll = number_or(table, n_coll, 0)};
    complete(event);
    if (unusable.admit(
            table, {event.b, event.n_hits, event.e_sp, event.weight, event.n_part, event.n_coll}))
      add_row(simulation, event, event.b < Simulation::largest_b_fm ? "" : table.where());
  }
  unusable.conclude(table.name(), table.rows(), simulation.warnings);
}

SimulatedEvent with_columns(SimulatedEvent event, const RawEvents& raw, const Corrector& definer,
                            const SimulationColumns& columns, bool with_energy) {
  if (columns.means.size() > event.further.size()) {
    throw InputError(fmt::format("the classes can have the means of {} further columns at most",
                                 event.further.size()));
  }
  for (std::size_t k = 0; const std::string& name : columns.means) {
    event.further[k++] =
        *std::ranges::find(raw.extra, raw.extra + raw.extra_count, name, &NamedColumn::name)
             ->values;
  }
  if (columns.geometry) return event;
  float n_hits = 0;
  float e_sp = 0;
  Status status{};
  definer.apply(raw, 0, 1, {&n_hits, &e_sp, &status});
  event.n_hits = n_hits;
  event.e_sp = with_energy ? e_sp : 0;
  return event;
}

Simulation read_simulation(const std::string& path, bool with_energy, const TableOptions& options,
                           const SimulationColumns& columns) {
  const Corrections definitions{.define_n_hits = columns.define_n_hits,
                                .define_e_sp = columns.define_e_sp};
  const bool defines = !definitions.empty() && !columns.geometry;
  if (!defines && columns.means.empty())
    return columns.geometry ? read_geometry(path, options)
                            : read_simulation(path, with_energy, options);
  const Corrector definer(definitions, with_energy);
  std::vector<std::string> names =
      columns.geometry ? std::vector<std::string>{"n_part"} : definer.columns();
  names.emplace_back("b");
  names.insert(names.end(), columns.means.begin(), columns.means.end());
  const auto table = open_table(path, names, options);
  RawRow row(*table, names, definitions);
  Simulation simulation(with_energy);
  simulation.further_names = columns.means;
  read_simulated_rows(*table, simulation, [&](SimulatedEvent& event) {
    event = with_columns(event, row.read(), definer, columns, with_energy);
  });
  simulation.source = source_of(*table, "sim");
  return simulation;
}

}  // namespace centmon
