#include "analysis/check_board.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "centmon/core/text.hpp"
#include "config/limit_names.hpp"

namespace centmon {
namespace {

constexpr std::size_t longest_history = 50;

Level level_of(const Finding& finding, double share_of_limit) {
  if (!finding.significant || finding.deviation < share_of_limit * finding.limit.warning)
    return Level::good;
  return finding.deviation < share_of_limit * finding.limit.bad ? Level::warning : Level::bad;
}

std::string message_of(const Finding& finding, Level level) {
  return level < Level::warning || finding.advice.empty() ? finding.seen
                                                          : finding.seen + " " + finding.advice;
}

std::size_t rank_of(const Check& check) {
  const auto* const found = std::ranges::find_if(
      limit_names, [&](const auto& named) { return named.first == check.check; });
  return static_cast<std::size_t>(found - limit_names.begin());
}

}  // namespace

Check Finding::as_check(Time now, std::uint32_t run) const {
  const Level level = std::isnan(deviation) ? Level::no_data : level_of(*this, 1);
  return {check, level, message_of(*this, level), now, run};
}

CheckBoard::Entry& CheckBoard::entry(const std::string& check) {
  const auto found =
      std::ranges::find_if(entries_, [&](const Entry& e) { return e.check.check == check; });
  return found != entries_.end() ? *found : entries_.emplace_back(Entry{.check = {.check = check}});
}

void CheckBoard::set(const std::string& check, Level level, const std::string& message, Time now) {
  Entry& e = entry(check);
  e.check.message = message;
  e.check.run = run_;
  e.better_windows = 0;
  if (level == e.check.level && e.check.since != 0) return;
  const bool alarming = std::max(level, e.check.level) >= Level::warning;
  e.check.level = level;
  e.check.since = now;
  if (alarming) record(e.check);
}

void CheckBoard::record(const Check& check) {
  history_.push_back(with_mute(check));
  if (history_.size() > longest_history) history_.pop_front();
}

void CheckBoard::show(const Finding& finding, Time now) {
  const Level level = std::isnan(finding.deviation) ? Level::no_data : level_of(finding, 1);
  set(finding.check, level, message_of(finding, level), now);
}

void CheckBoard::judge(const Finding& finding, int clear_after, Time now) {
  Entry& e = entry(finding.check);
  const Level present = e.check.level;
  if (std::isnan(finding.deviation)) {
    // An empty window neither raises an alarm nor clears one.
    if (present < Level::warning) set(finding.check, Level::no_data, finding.seen, now);
    return;
  }
  const Level level =
      std::max(level_of(finding, 1), std::min(level_of(finding, clearing_share), present));
  if (level < present && ++e.better_windows < clear_after) return;
  set(finding.check, level, message_of(finding, level), now);
}

void CheckBoard::forget(std::string_view check, Time now) {
  const auto found =
      std::ranges::find_if(entries_, [&](const Entry& e) { return e.check.check == check; });
  if (found == entries_.end()) return;
  if (found->check.level >= Level::warning)
    record({found->check.check, Level::no_data, "The check starts again.", now, run_});
  entries_.erase(found);
}

void CheckBoard::restore(const RunState& earlier, bool (*carried)(std::string_view check)) {
  history_.insert(history_.begin(), earlier.history.begin(), earlier.history.end());
  while (history_.size() > longest_history) history_.pop_front();
  for (Entry& e : entries_) {
    const auto found = std::ranges::find(earlier.checks, e.check.check, &Check::check);
    if (found != earlier.checks.end() && found->level >= Level::warning && carried(found->check))
      e.check = *found;
  }
}

Check CheckBoard::with_mute(Check check) const {
  const auto found = std::ranges::find(mutes_, check.check, &Mute::check);
  check.mute = found != mutes_.end() ? std::optional(*found) : std::nullopt;
  return check;
}

void CheckBoard::record_change_of_mute(const std::string& check, const std::string& what,
                                       Time now) {
  const auto found =
      std::ranges::find_if(entries_, [&](const Entry& e) { return e.check.check == check; });
  record({check, found != entries_.end() ? found->check.level : Level::no_data, what, now, run_});
}

void CheckBoard::mute(Mute mute, Time now) {
  constexpr std::size_t longest_note = 500;
  // Some checks exist only with some settings, and a mute may come before those.
  std::set<std::string> names{"sources", "columns", "archive", "notify", "daemons"};
  for (const auto& [name, limit] : limit_names) names.emplace(name);
  for (const Entry& e : entries_) names.insert(e.check.check);
  if (!names.contains(mute.check)) {
    throw InputError(fmt::format("there is no check '{}'; there are {}", printable(mute.check),
                                 fmt::join(names, ", ")));
  }
  if (!(mute.until > now) || !std::isfinite(mute.until))
    throw InputError("a mute must last for a time above 0");
  if (mute.note.size() > longest_note)
    throw InputError(fmt::format("a note may have {} bytes at most", longest_note));
  std::erase_if(mutes_, [&](const Mute& earlier) { return earlier.check == mute.check; });
  mutes_.push_back(mute);
  record_change_of_mute(mute.check, fmt::format("Muted for {:.0f} s.", mute.until - now), now);
}

void CheckBoard::unmute(const std::string& check, Time now) {
  bool any = false;
  for (const Mute& mute : std::vector(mutes_)) {
    if (!check.empty() && mute.check != check) continue;
    any = true;
    std::erase_if(mutes_, [&](const Mute& other) { return other.check == mute.check; });
    record_change_of_mute(mute.check, "No longer muted.", now);
  }
  if (any) return;
  throw InputError(check.empty() ? "no check is muted" : "'" + printable(check) + "' is not muted");
}

void CheckBoard::expire_mutes(Time now) {
  for (const Mute& mute : std::vector(mutes_)) {
    if (mute.until <= now) unmute(mute.check, mute.until);
  }
}

std::vector<Check> CheckBoard::checks() const {
  std::vector<Check> all;
  all.reserve(entries_.size());
  for (const Entry& e : entries_) all.push_back(with_mute(e.check));
  std::ranges::stable_sort(all, {}, rank_of);
  return all;
}

Level Snapshot::level(std::string_view check) const {
  const auto found = std::ranges::find(checks, check, &Check::check);
  return found == checks.end() ? Level::no_data : found->level;
}

Health Snapshot::health() const {
  Level worst = Level::no_data;
  bool any_muted = false;
  for (const Check& check : checks) {
    if (check.level < Level::warning) continue;
    any_muted = any_muted || check.mute;
    if (!check.mute) worst = std::max(worst, check.level);
  }
  if (worst != Level::no_data) return static_cast<Health>(worst);
  return any_muted ? Health::muted : static_cast<Health>(level("judged"));
}

}  // namespace centmon
