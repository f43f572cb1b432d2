#include "centmon/offline/validate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "centmon/core/parallel.hpp"
#include "centmon/offline/simulation.hpp"
#include "validate/parts.hpp"

namespace centmon {
namespace {

constexpr std::size_t least_events = 200;
constexpr double b_bin_fm = 0.25;

/// Sets c_b from the order of `events`.
void rank(std::vector<RankedEvent>& events) {
  double total = 0;
  for (const RankedEvent& event : events) total += event.weight;
  double below = 0;
  for (RankedEvent& event : events) {
    event.c_b = (below + event.weight / 2) / total;
    below += event.weight;
  }
}

std::size_t class_of_rank(const ClassScheme& scheme, double c_b) {
  return static_cast<std::size_t>(
      std::count_if(scheme.classes.begin(), scheme.classes.end() - 1,
                    [&](const CentralityClass& c) { return 100 * c_b >= c.to_percent; }));
}

void judge_events(const std::vector<RankedEvent>& events, Validation& validation) {
  Mean classified;
  Mean b_error;
  Mean centrality_error;
  Mean covered;
  Mean covered_if_triggered;
  for (const RankedEvent& event : events) {
    const Result& r = event.result;
    classified.add(r.status == Status::ok ? 1 : 0, event.weight);
    if (r.status != Status::ok) continue;
    centrality_error.add(r.centrality - 100 * event.c_b, event.weight);
    if (std::isnan(r.b_mean)) continue;
    b_error.add(r.b_mean - event.b, event.weight);
    const double inside = event.b >= r.b_low && event.b <= r.b_high ? 1 : 0;
    covered.add(inside, event.weight);
    if (event.triggered) covered_if_triggered.add(inside, event.weight);
  }
  validation.events = classified.weight();
  validation.classified_share = classified.value();
  validation.b_bias = b_error.value();
  validation.b_rms = b_error.rms();
  validation.centrality_rms = centrality_error.rms();
  validation.coverage = covered.value();
  validation.triggered_coverage = covered_if_triggered.value();
}

void judge_classes(const Calibration& calibration, const std::vector<RankedEvent>& events,
                   Validation& validation) {
  const ClassScheme& scheme = calibration.classes;
  const std::size_t count = scheme.classes.size();
  const double largest_b = std::fmax(events.back().b, scheme.b_edges.back());
  const Grid b_bins{regular_edges(0, b_bin_fm, static_cast<std::size_t>(largest_b / b_bin_fm) + 1)};
  struct Sums {
    Mean b;
    Mean ideal_b;
    Mean n_part;
    Histogram distribution;
  };
  std::vector<Sums> sums(count, {.distribution = Histogram::empty(b_bins)});
  validation.confusion.assign(count, std::vector<double>(count));
  for (const RankedEvent& event : events) {
    const std::size_t truth = class_of_rank(scheme, event.c_b);
    sums[truth].ideal_b.add(event.b, event.weight);
    if (event.result.status != Status::ok) continue;
    const auto k = static_cast<std::size_t>(event.result.centrality_class);
    validation.confusion[truth][k] += event.weight;
    sums[k].b.add(event.b, event.weight);
    sums[k].n_part.add(event.n_part, event.weight);
    sums[k].distribution.fill(event.b, 0, event.weight);
  }
  validation.largest_class_deviation = NAN;
  for (std::size_t k = 0; k < count; ++k) {
    const CentralityClass& c = scheme.classes[k];
    Sums& s = sums[k];
    validation.true_class_share += validation.confusion[k][k] / validation.events;
    for (double& share : validation.confusion[k]) share /= s.ideal_b.weight();
    for (double& share : s.distribution.counts) share /= s.b.weight();
    validation.classes.push_back(
        {.from_percent = c.from_percent,
         .to_percent = c.to_percent,
         .share = s.b.weight() / validation.events,
         .b_mean = c.b_mean,
         .b_sigma = c.b_sigma,
         .true_b_mean = {s.b.value(), s.b.error()},
         .true_b_sigma = s.b.sigma(),
         .ideal_b_mean = s.ideal_b.value(),
         .n_part = c.n_part.value_or(NAN),
         .true_n_part = s.n_part.value() > 0 ? s.n_part.value() : NAN,
         .b_distribution =
             {b_bins, s.distribution.counts,
              calibration.model.has_b()
                  ? Histogram{{scheme.b_edges}, c.b_probability}.rebinned(b_bins).counts
                  : std::vector<double>(b_bins.size(), NAN)},
         .extrapolated = c.extrapolated,
         .b_mean_uncertainty = c.b_mean_uncertainty});
    validation.largest_class_deviation =
        std::fmax(validation.largest_class_deviation, std::abs(c.b_mean / s.b.value() - 1));
  }
}

}  // namespace

Validation validate(const Calibration& calibration, const Truth& truth, int threads) {
  check_threads(threads);
  const Classifier classifier = Classifier(calibration, threads).after_corrections();
  std::vector<RankedEvent> events;
  Mean triggered;
  for (const KnownEvent& event : truth.events) {
    if (!(event.b >= 0 && event.b < Simulation::largest_b_fm)) {
      throw InputError(fmt::format("an event of the truth has b = {}", event.b));
    }
    if (!(event.weight > 0)) continue;
    events.push_back({event, 0, classifier.classify({event.n_hits, event.e_sp})});
    triggered.add(event.triggered ? 1 : 0, event.weight);
  }
  const auto require_events = [&](const char* which) {
    if (events.size() >= least_events) return;
    throw InputError(fmt::format("the truth has {} {}, and at least {} are needed", events.size(),
                                 which, least_events));
  };
  require_events("events");
  std::ranges::stable_sort(events, {}, &RankedEvent::b);
  rank(events);

  Validation validation = without_truth(calibration, threads);
  if (truth.has_trigger) validation.true_epsilon = triggered.value();
  validation.slices = compare_centrality_bins(calibration, events, threads);
  validation.warnings = truth.warnings;
  const double median = std::ranges::lower_bound(events, 0.5, {}, &RankedEvent::c_b)->b;
  const double modelled = calibration.model.impact_parameter(0.5);
  if (std::abs(median / modelled - 1) > 0.07) {
    validation.warnings.push_back(
        fmt::format("The truth's median b is {:.2f} fm, and the calibration's {:.2f} fm. True "
                    "classes are ranks "
                    "in b, so the truth must hold all inelastic collisions of the same system.",
                    median, modelled));
  }

  const bool recorded = calibration.classes.shares == ClassScheme::Shares::recorded;
  if (recorded) std::erase_if(events, [](const RankedEvent& event) { return !event.triggered; });
  require_events("triggered events");
  judge_events(events, validation);
  if (recorded) rank(events);
  judge_classes(calibration, events, validation);
  return validation;
}

}  // namespace centmon
