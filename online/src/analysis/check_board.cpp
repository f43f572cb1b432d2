#include "analysis/check_board.hpp"

#include <algorithm>
#include <cmath>

#include "config/limit_names.hpp"

namespace centmon {
namespace {

constexpr std::size_t longest_history = 50;
/// To clear an alarm, the deviation must fall to this share of the limit that raised it.
constexpr double clearing_share = 0.8;

Level level_of(const Finding& finding, double share_of_limit) {
  if (!finding.significant || finding.deviation < share_of_limit * finding.limit.warning)
    return Level::good;
  return finding.deviation < share_of_limit * finding.limit.bad ? Level::warning : Level::bad;
}

std::size_t rank_of(const Check& check) {
  const auto* const found = std::ranges::find_if(
      limit_names, [&](const auto& named) { return named.first == check.check; });
  return static_cast<std::size_t>(found - limit_names.begin());
}

}  // namespace

CheckBoard::Entry& CheckBoard::entry(const std::string& check) {
  const auto found =
      std::ranges::find_if(entries_, [&](const Entry& e) { return e.check.check == check; });
  return found != entries_.end() ? *found : entries_.emplace_back(Entry{.check = {.check = check}});
}

void CheckBoard::set(const std::string& check, Level level, const std::string& message, Time now) {
  Entry& e = entry(check);
  e.check.message = message;
  e.better_windows = 0;
  if (level == e.check.level && e.check.since != 0) return;
  const bool alarming = std::max(level, e.check.level) >= Level::warning;
  e.check.level = level;
  e.check.since = now;
  if (alarming) history_.push_back(e.check);
  if (history_.size() > longest_history) history_.pop_front();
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
  set(finding.check, level,
      level == Level::good ? finding.seen : finding.seen + " " + finding.advice, now);
}

void CheckBoard::forget() {
  std::erase_if(entries_, [](const Entry& e) { return rank_of(e.check) < limit_names.size(); });
}

std::vector<Check> CheckBoard::checks() const {
  std::vector<Check> all;
  all.reserve(entries_.size());
  for (const Entry& e : entries_) all.push_back(e.check);
  std::ranges::stable_sort(all, {}, rank_of);
  return all;
}

Level Snapshot::level(std::string_view check) const {
  const auto found = std::ranges::find(checks, check, &Check::check);
  return found == checks.end() ? Level::no_data : found->level;
}

}  // namespace centmon
