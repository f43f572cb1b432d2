#include "analysis/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "centmon/core/text.hpp"
#include "monitor/ledger.hpp"
#include "monitor/rhythm.hpp"

namespace centmon {
namespace {

/// A duplicate was judged when it first came, so it is neither here nor there. Nor is the usual
/// share that the calibration's selection removes a loss.
double unjudged_share(const Counters& counters, const Setup& setup) {
  const LedgerEntry all = counters.ledger_total();
  const auto distinct = static_cast<double>(all.arrived() - all.duplicate);
  const auto kept = static_cast<double>(all.judged + all.rejected);
  const double usual = kept * (1 / setup.calibration().corrections.selected_share - 1);
  return (distinct - kept - std::min(usual, static_cast<double>(counters.events_removed))) /
         distinct;
}

std::string cause_of(const Counters& counters, const Setup& setup,
                     const std::string& selected_trigger) {
  const LedgerEntry all = counters.ledger_total();
  const auto sender = [&](std::uint64_t LedgerEntry::* count) {
    return printable(std::ranges::max(counters.ledger, {}, count).source);
  };
  if (all.not_selected >= std::max(all.late, all.malformed)) {
    if (2 * counters.events_removed > all.not_selected) {
      return fmt::format("{} fail the selection {}. Check those columns.", counters.events_removed,
                         printable(setup.calibration().corrections.where));
    }
    const Trigger* trigger = setup.config.selection();
    return fmt::format(
        "{} lack the selected trigger {}{}. Check that it is on, and that its bit is today's.",
        all.not_selected, trigger != nullptr ? trigger->name : printable(selected_trigger),
        trigger != nullptr ? fmt::format(" (bit {})", trigger->bit) : "");
  }
  if (all.late >= all.malformed) {
    return fmt::format("{} are of another run, most of them from '{}'. Check its run number.",
                       all.late, sender(&LedgerEntry::late));
  }
  if (2 * counters.messages_missing_column > counters.messages_malformed()) {
    return fmt::format("{} lack the column '{}', most of them from '{}'.", all.malformed,
                       printable(counters.missing_column), sender(&LedgerEntry::malformed));
  }
  return fmt::format("{} are in malformed batches, most of them from '{}'. The log says why.",
                     all.malformed, sender(&LedgerEntry::malformed));
}

}  // namespace

void Coverage::follow_share(const Slice& slice) {
  const CheckLimits& limits = slice.setup->config.limits;
  const double allowed = silence_limit(limits, slice.usual_pause).warning;
  const bool alarmed = shortfall_ && shortfall_->end - shortfall_->start >= allowed;
  const double limit = (alarmed ? clearing_share : 1) * limits.judged.warning;
  const bool poor = latest_ > limit;
  if (!shortfall_ && !poor) return;
  // A silence is no part of a shortfall: that is for `no_data` to judge.
  if (!shortfall_ || slice.sums.start - shortfall_->end > std::max(allowed, longest_spill_pause))
    shortfall_ = {.start = slice.sums.start};
  shortfall_->end = slice.sums.end;
  shortfall_->counters += slice.sums.counters;
  if (poor) {
    shortfall_->better_since.reset();
    shortfall_->better_slices = 0;
  } else if (shortfall_->better_slices++ == 0) {
    shortfall_->better_since = slice.sums.start;
  }
  const bool recovered = shortfall_->better_slices >= limits.clear_after &&
                         slice.sums.end - shortfall_->better_since.value_or(0) >= allowed / 2;
  if (recovered || unjudged_share(shortfall_->counters, *slice.setup) <= limit) shortfall_.reset();
}

void Coverage::add(const Slice& slice) {
  const LedgerEntry all = slice.sums.counters.ledger_total();
  if (all.arrived() == all.duplicate) return;
  latest_ = unjudged_share(slice.sums.counters, *slice.setup);
  follow_share(slice);
  const auto is_back = [&](const LedgerEntry& entry) {
    return std::ranges::any_of(slice.sums.counters.ledger, [&](const LedgerEntry& now) {
      return now.source == entry.source && now.judged > 0;
    });
  };
  if (std::erase_if(awaited_, is_back) > 0 && !others_back_since_)
    others_back_since_ = slice.sums.start;
  if (all.judged + all.rejected > 0) {
    waiting_since_ = waiting_since_.value_or(slice.sums.start);
    waiting_until_ = slice.sums.end;
  }
  for (const PairCounts& pair : slice.sums.pairs) {
    const std::pair names(pair.probe, pair.reference);
    if (std::reduce(pair.total_by_hits.begin(), pair.total_by_hits.end()) > 0) {
      pairs_.erase(names);
    } else if (all.judged > 0) {
      Absence& absence = pairs_.try_emplace(names, Absence{slice.sums.start}).first->second;
      absence.until = slice.sums.end;
      absence.events += all.judged;
    }
  }
}

void Coverage::await(const std::vector<LedgerEntry>& ledger) {
  awaited_ = ledger;
  std::erase_if(awaited_, [](const LedgerEntry& entry) {
    return entry.judged == 0 || entry.source == other_sources || entry.source == unknown_source;
  });
  others_back_since_.reset();
}

std::vector<SourceFault> Coverage::missing_senders(const Slice& slice) const {
  const double allowed = silence_limit(slice.setup->config.limits, slice.usual_pause).warning;
  if (!others_back_since_ || slice.last_event - *others_back_since_ < allowed) return {};
  std::vector<SourceFault> faults;
  faults.reserve(awaited_.size());
  for (const LedgerEntry& entry : awaited_)
    faults.push_back({SourceFault::Kind::silent, entry.source, entry.input, *others_back_since_});
  return faults;
}

void Coverage::note_judged(const Sums& sums) {
  judged_ = true;
  judged_seconds_ = sums.end - sums.start;
  waiting_since_.reset();
}

double Coverage::shortfall_seconds(const Slice& slice) const {
  if (!shortfall_) return 0;
  const double seconds = shortfall_->end - shortfall_->start;
  if (shortfall_->counters.ledger_total().not_selected < slice.setup->config.least_events)
    return seconds;
  // A trigger that many events have lacked is missing until it is back, whether or not more come.
  const Time since = std::max(shortfall_->start, slice.last_selected.value_or(shortfall_->start));
  return std::max(seconds, slice.sums.end - since);
}

Finding Coverage::finding(const Slice& slice) const {
  const MonitorConfig& config = slice.setup->config;
  const Limit allowed = silence_limit(config.limits, slice.usual_pause);
  // The deviation is a level: the share and the time have both been weighed.
  constexpr Limit levels{1, 2};
  if (const double seconds = shortfall_seconds(slice); shortfall_ && seconds >= allowed.warning) {
    const double share = unjudged_share(shortfall_->counters, *slice.setup);
    const bool bad = seconds >= allowed.bad && share >= config.limits.judged.bad;
    return {"judged", bad ? 2.0 : 1.0, levels,
            fmt::format("For {:.0f} s, only {:.1f}% of the events have reached the checks.",
                        seconds, 100 * (1 - share)),
            cause_of(shortfall_->counters, *slice.setup, slice.sums.selected_trigger)};
  }
  const bool overdue = waiting_since_ && waiting_until_ - *waiting_since_ >
                                             std::max(allowed.bad, 3 * judged_seconds_);
  if (judged_ && !overdue) {
    return {
        "judged", 0, levels,
        fmt::format("{:.1f}% of the latest events have reached the checks.", 100 * (1 - latest_))};
  }
  if (!waiting_since_) return {"judged", NAN, levels, "No events of this run have been judged."};
  return {"judged", NAN, levels,
          fmt::format("The events are not judged yet: that takes a closed window, and {} events. "
                      "Small windows and runs are pooled.",
                      config.least_events)};
}

std::optional<Finding> Coverage::missing_reference(const Slice& slice) const {
  // Were the reference to take only as many as the selected trigger, it would by now have had this
  // many events, and none has a chance of e to minus that.
  constexpr double expected = 20;
  const MonitorConfig& config = slice.setup->config;
  const Limit allowed = silence_limit(config.limits, slice.usual_pause);
  for (const TriggerPairNames& pair : config.trigger_pairs) {
    const auto found = pairs_.find({pair.probe, pair.reference});
    if (found == pairs_.end()) continue;
    const Absence& absence = found->second;
    const Trigger& reference = *config.trigger(pair.reference);
    if (absence.until - absence.since < allowed.warning ||
        static_cast<double>(absence.events) < expected * reference.prescale)
      continue;
    return Finding{
        "cross_check", absence.until - absence.since, allowed,
        fmt::format("For {:.0f} s, no event has had the reference trigger {} (bit {}){}.",
                    absence.until - absence.since, reference.name, reference.bit,
                    config.trigger(pair.probe)->prescale > 1
                        ? ", with the trigger_fired that the prescaled " + pair.probe + " needs"
                        : ""),
        "Check that the senders give the masks, and that its bit is today's."};
  }
  return std::nullopt;
}

}  // namespace centmon
