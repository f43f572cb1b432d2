#include "period/run_hint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "period/gain_fit.hpp"

namespace centmon {
namespace {

/// Neighbouring runs are taken together until they have this many of the sampled events.
constexpr std::size_t least_events = 1000;
/// A spread of 1% moves about as many events to another class as the fit's own errors do.
constexpr double harmless_spread = 0.01;
/// The quantiles that stand in for gains without a fit also move with the trigger.
constexpr double rough_error = 0.025;

RunPeriod period_of(const RecordedData& data) {
  RunPeriod period{.options = {.per_run = true}, .has_energy = data.has_energy()};
  auto events = data.by_run;
  std::ranges::stable_sort(events, {}, [](const auto& entry) { return entry.first; });
  RunPeriod::Sample* group = nullptr;
  std::uint32_t last = 0;
  for (const auto& [run, event] : events) {
    if (group == nullptr || (run != last && group->events.size() >= least_events))
      group = &period.runs[run].data;
    last = run;
    period.add(*group, {static_cast<float>(event.n_hits), static_cast<float>(event.e_sp),
                        static_cast<float>(event.weight)});
  }
  return period;
}

/// The lowest and the highest gain, if they spread by more than their errors and than is harmless.
std::optional<Interval> range_of(const std::vector<RunConstants>& runs,
                                 Estimate RunConstants::* member, double least_error) {
  Interval range{HUGE_VAL, 0};
  double count = 0;
  double excess = 0;
  double chi2 = 0;
  for (const RunConstants& run : runs) {
    if (run.borrowed) continue;
    const double gain = (run.*member).value;
    const double variance = std::pow(std::max((run.*member).error, least_error), 2);
    range = {std::min(range.low, gain), std::max(range.high, gain)};
    ++count;
    excess += (gain - 1) * (gain - 1) - variance;
    chi2 += (gain - 1) * (gain - 1) / variance;
  }
  const bool differ = count > 1 && chi2 > count + 5 * std::sqrt(2 * count) + 10 &&
                      excess > count * harmless_spread * harmless_spread;
  return differ ? std::optional(range) : std::nullopt;
}

}  // namespace

std::string run_hint(const RecordedData& data, const Calibration* fitted, int threads) {
  const RunPeriod period = period_of(data);
  if (period.runs.size() < 2) return "";
  Corrections gains = rough_gains(period);
  std::vector<std::string> ignored;
  if (fitted != nullptr)
    gains = fit_gains(period, std::move(gains), *fitted, data, threads, ignored);
  for (const auto& [member, name] :
       {std::pair(&RunConstants::gain_n, "hits"), std::pair(&RunConstants::gain_e, "energy")}) {
    if (const auto range = range_of(gains.runs, member, fitted != nullptr ? 1e-3 : rough_error)) {
      return fmt::format(
          "The runs differ in the gain of the {}, from about {:.2f} to {:.2f} of the mean, which "
          "blurs the classes. Give `per_run`.",
          name, range->low, range->high);
    }
  }
  return "";
}

}  // namespace centmon
