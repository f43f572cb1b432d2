#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/findings.hpp"
#include "centmon/core/text.hpp"
#include "monitor/rhythm.hpp"

namespace centmon {
namespace {

std::string sender_name(const Slice& slice, const std::string& name, std::uint32_t input) {
  const bool unique = !name.empty() && std::ranges::count(slice.sources, name, &Source::name) <= 1;
  const std::string quoted = name.empty() ? "without a name" : "'" + printable(name) + "'";
  return unique ? quoted : fmt::format("{} on input {}", quoted, input);
}

/// Which of two senders has the wrong number is for people to say, so both are named.
std::string other_run_text(const Slice& slice, const SourceFault& fault, const std::string& who) {
  const auto other = std::ranges::find_if(slice.sources, [&](const Source& source) {
    return source.run == slice.run && (source.name != fault.name || source.input != fault.input);
  });
  return fmt::format(
      "The sender {} keeps sending run {}, while {} in run {}; those events are left out. Check "
      "its run number.",
      who, fault.run,
      other == slice.sources.end() ? "the stream is"
                                   : sender_name(slice, other->name, other->input) + " is",
      slice.run);
}

std::string text_of(const Slice& slice, const SourceFault& fault) {
  const std::string who = sender_name(slice, fault.name, fault.input);
  const double seconds = slice.sums.end - fault.since;
  switch (fault.kind) {
    case SourceFault::Kind::never_heard:
      return fmt::format("The input {} has brought no event, while others do. Check its sender.",
                         printable(fault.name));
    case SourceFault::Kind::silent:
      return fmt::format(
          "The sender {} has been silent for {:.0f} s, while others send. Check that it is "
          "running.",
          who, seconds);
    case SourceFault::Kind::other_run:
      return other_run_text(slice, fault, who);
    case SourceFault::Kind::not_selected:
      return fmt::format(
          "No event of the sender {} has had the trigger {} for {:.0f} s. Check its trigger masks.",
          who, slice.sums.selected_trigger, seconds);
    case SourceFault::Kind::duplicates:
      return fmt::format(
          "Batches of the sender {} come twice; they are counted once. Look for a second route, or "
          "a second copy of the sender.",
          who);
    case SourceFault::Kind::shared_name:
      return fmt::format(
          "Several senders share the name {}: their sequence numbers interleave, so losses cannot "
          "be told. Give each sender a source name of its own.",
          who);
  }
  return {};
}

}  // namespace

Finding rejection_finding(const Sums& sums, const PeriodAnalysis& analysis, bool cause_is_known) {
  const CheckLimits& limits = analysis.setup()->config.limits;
  const LedgerEntry all = sums.counters.ledger_total();
  const std::uint64_t selected = all.judged + all.rejected;
  // Of the rejected events, the histograms hold those outside the model.
  const std::uint64_t outside =
      std::min(all.rejected, sums.events() - std::min(all.judged, sums.events()));
  const auto events = static_cast<double>(selected);
  const double usual = analysis.baseline_rejected_share();
  const double excess = static_cast<double>(all.rejected) - usual * events;
  const double scale = events / analysis.setup()->calibration().data.total();
  const char* advice = cause_is_known ? "The detectors' alarms have the cause."
                                      : "Look for pile-up or a hot channel.";
  if (2 * outside < all.rejected) advice = "Such values come from the reconstruction.";
  return {"outside_model",
          events > 0 ? std::max(0.0, excess / events) : NAN,
          limits.outside_model,
          fmt::format("{} of {} events were rejected: {} outside the model, {} negative or not "
                      "finite.",
                      all.rejected, selected, outside, all.rejected - outside),
          advice,
          excess > limits.significance * std::sqrt(usual * events * (1 + scale) + 1)};
}

Finding selection_finding(const Counters& counters, const Setup& setup) {
  const Corrections& corrections = setup.calibration().corrections;
  const CheckLimits& limits = setup.config.limits;
  const LedgerEntry all = counters.ledger_total();
  const auto kept = static_cast<double>(all.judged + all.rejected);
  const double events = kept + static_cast<double>(counters.events_removed);
  const double usual = corrections.selected_share;
  if (events == 0)
    return {"selected_share", NAN, limits.selected_share, "There are no events to select from."};
  const double variance =
      usual * (1 - usual) * events * (1 + usual * events / setup.calibration().data.total());
  return {
      "selected_share",
      std::abs(kept / events / usual - 1),
      limits.selected_share,
      fmt::format("The selection keeps {:.1f}% of the events; in the calibration it kept {:.1f}%.",
                  100 * kept / events, 100 * usual),
      "Look at the beam, the background, and the columns in " + printable(corrections.where) + ".",
      std::abs(kept - usual * events) > limits.significance * std::sqrt(variance + 1)};
}

Finding column_finding(const Counters& counters) {
  const auto lacking = static_cast<double>(counters.messages_missing_column);
  const double batches = lacking + static_cast<double>(counters.batches_received);
  // The deviation is a level: 1 for any such batch, and 2 if they are most.
  constexpr Limit levels{1, 2};
  if (lacking == 0) return {"columns", batches > 0 ? 0 : NAN, levels, "No batch lacks a column."};
  return {"columns", 2 * lacking > batches ? 2.0 : 1.0, levels,
          fmt::format("{} of {} batches lack the column '{}', which the calibration needs.",
                      lacking, batches, printable(counters.missing_column)),
          "Their events get no class. Have the sender give it."};
}

Finding loss_finding(const Counters& c, const CheckLimits& limits) {
  const auto missed = static_cast<double>(c.batches_lost + c.messages_malformed());
  const double sent = missed + static_cast<double>(c.batches_received);
  return {"data_loss", sent > 0 ? missed / sent : NAN, limits.data_loss,
          fmt::format("{} batches arrived, {} were lost and {} malformed.", c.batches_received,
                      c.batches_lost, c.messages_malformed()),
          c.batches_lost >= c.messages_malformed()
              ? "The monitor sees only a sample; the DAQ's own data are not affected. Look at the "
                "network and this machine's load."
              : "Look at the sender: the daemon's log says what is wrong with its messages."};
}

Finding silence_finding(const Slice& slice) {
  const double silence = slice.sums.end - slice.last_event;
  const Limit limit = silence_limit(slice.setup->config.limits, slice.usual_pause);
  if (slice.sources.empty() && silence < limit.warning)
    return {"no_data", NAN, limit, "Waiting for the first events."};
  return {"no_data", silence, limit,
          silence < 1 ? "Events are arriving."
                      : fmt::format("No event has arrived for {:.0f} s.", silence),
          slice.sums.counters.events_late > 0
              ? "Only events of another run are coming. Look at the sender's run number."
              : "Check that there is beam, that the DAQ is running, and that its publisher is up."};
}

Finding source_finding(const Slice& slice, std::vector<SourceFault> faults) {
  faults.insert(faults.begin(), slice.source_faults.begin(), slice.source_faults.end());
  constexpr std::size_t most_named = 5;
  // The deviation is a level: 1 for any fault, and 2 for a sender that has been missing for long.
  Finding finding{"sources", slice.sources.empty() ? NAN : 0, {1, 2}};
  const double long_absence = silence_limit(slice.setup->config.limits, slice.usual_pause).bad;
  std::size_t count = 0;
  for (const SourceFault& fault : faults) {
    using enum SourceFault::Kind;
    const bool missing = fault.kind == silent || fault.kind == not_selected;
    const bool bad = missing && slice.sums.end - fault.since >= long_absence;
    finding.deviation = std::max(bad ? 2.0 : 1.0, finding.deviation);
    if (++count <= most_named) finding.seen += (count > 1 ? " " : "") + text_of(slice, fault);
  }
  if (count > most_named) finding.advice = fmt::format("There are {} more.", count - most_named);
  if (count == 0)
    finding.seen = slice.sources.empty() ? "No sender has been heard." : "No sender is amiss.";
  return finding;
}

std::vector<Finding> count_findings(const Counters& counters, const Setup& setup) {
  std::vector findings{loss_finding(counters, setup.config.limits)};
  if (!setup.calibration().corrections.where.empty())
    findings.push_back(selection_finding(counters, setup));
  return findings;
}

}  // namespace centmon
