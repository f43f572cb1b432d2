#pragma once

#include <functional>

#include "centmon/core/corrector.hpp"
#include "centmon/offline/simulation.hpp"

namespace centmon {

/// `where` is the row's place, for the error if the event cannot be added.
void add_row(Simulation& simulation, const SimulatedEvent& event, const std::string& where);

/// Adds each row's event. It reads the geometry and the weight, and `complete` adds the rest.
void read_simulated_rows(TableReader& table, Simulation& simulation,
                         const std::function<void(SimulatedEvent&)>& complete);

/// `event`, with the observables that `columns` define, if any, and the further columns that they
/// ask for. `raw` is its row, and `definer` has the definitions.
SimulatedEvent with_columns(SimulatedEvent event, const RawEvents& raw, const Corrector& definer,
                            const SimulationColumns& columns, bool with_energy);

}  // namespace centmon
