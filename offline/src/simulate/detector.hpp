#pragma once

#include "centmon/offline/simulate.hpp"
#include "simulate/nucleus.hpp"

namespace centmon {

/// Gives a collision, whose b, N_part and N_coll are set, its signals and the trigger's decision.
/// `spectators` of the projectile's nucleons were not hit.
void detect(GeneratedEvent& event, const Nucleus& projectile, int spectators,
            const SimulateOptions& options, Random& random);

}  // namespace centmon
