#include "period/run_gains.hpp"

#include <algorithm>
#include <cmath>

#include "centmon/core/error.hpp"

namespace centmon {

void settle_runs(std::vector<RunConstants>& runs) {
  // How far a gain typically moves from one run to the next.
  constexpr double usual_step = 0.02;
  std::vector<const RunConstants*> fitted;
  for (const RunConstants& run : runs) {
    if (!run.borrowed) fitted.push_back(&run);
  }
  if (fitted.empty()) {
    throw InputError(
        "no run has enough events within the anchor for a gain of its own. Join neighbouring runs "
        "under one "
        "number, or fit without gains by run");
  }
  for (const auto gain : {&RunConstants::gain_n, &RunConstants::gain_e}) {
    double sum = 0;
    double events = 0;
    for (RunConstants& run : runs) {
      if (run.borrowed) {
        const auto next = std::ranges::upper_bound(fitted, run.run, {}, &RunConstants::run);
        const double after = ((*(next != fitted.end() ? next : next - 1))->*gain).value;
        const double before = ((*(next != fitted.begin() ? next - 1 : next))->*gain).value;
        run.*gain = {(before + after) / 2, std::hypot((after - before) / 2, usual_step * before)};
      }
      sum += run.events * (run.*gain).value;
      events += run.events;
    }
    for (RunConstants& run : runs)
      run.*gain = {(run.*gain).value * events / sum, (run.*gain).error * events / sum};
  }
}

}  // namespace centmon
