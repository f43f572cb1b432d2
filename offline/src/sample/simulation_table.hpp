#pragma once

#include "centmon/core/corrector.hpp"
#include "centmon/offline/simulation.hpp"

namespace centmon {

/// `event`, with the observables that `columns` define, if any, and the further columns that they
/// ask for. `raw` is its row, and `definer` has the definitions.
SimulatedEvent with_columns(SimulatedEvent event, const RawEvents& raw, const Corrector& definer,
                            const SimulationColumns& columns, bool with_energy);

}  // namespace centmon
