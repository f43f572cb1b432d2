#pragma once

#include "centmon/offline/simulate.hpp"

namespace centmon {

struct Block {
  std::vector<GeneratedEvent> events;
  std::uint64_t trials = 0;
  std::string bytes;  ///< The events as a file holds them.
};

/// `prepare`, which may be empty, runs on the thread that made the block. `take` gets the blocks in
/// order, on this thread.
SimulateSummary simulate_blocks(const SimulateOptions& options,
                                const std::function<void(Block&)>& prepare,
                                const std::function<void(const Block&)>& take);

}  // namespace centmon
