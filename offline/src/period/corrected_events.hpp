#pragma once

#include <cstdint>
#include <functional>

#include "centmon/core/corrector.hpp"
#include "centmon/offline/run_period.hpp"

namespace centmon {

/// A period's events under trial gains.
class CorrectedEvents {
 public:
  /// Of `gains` it takes the curves, the runs and the steps. It refers to `period`.
  CorrectedEvents(const RunPeriod& period, const Corrections& gains);

  /// The second argument is the event, spread over its step and corrected, with its whole weight.
  using Visitor = std::function<void(const RunPeriod::Event&, const RecordedEvent&)>;
  void visit(std::uint32_t run, const RunPeriod::Sample& sample, const Visitor& visitor) const;

  /// All selected events, and the masks.
  [[nodiscard]] RecordedData data() const;

 private:
  const RunPeriod* period_;
  Corrector corrector_;
};

/// About `most` of a period's selected events, evenly, and for each its run.
std::vector<std::pair<std::uint32_t, RunPeriod::Sample>> even_selection(const RunPeriod& period,
                                                                        std::size_t most);

}  // namespace centmon
