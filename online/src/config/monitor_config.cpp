#include "centmon/online/monitor_config.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "config/limit_names.hpp"
#include "config/require.hpp"

namespace centmon {
namespace {

constexpr std::size_t most_pairs = 32;

void check_triggers(const MonitorConfig& config) {
  for (const Trigger& trigger : config.triggers) {
    require(!trigger.name.empty() && printable(trigger.name) == trigger.name, "trigger.name",
            in_quotes(trigger.name), "must be a short line of text");
    require(config.trigger(trigger.name) == &trigger, "trigger.name", in_quotes(trigger.name),
            "two triggers have this name");
    require(trigger.bit >= 0 && trigger.bit < 32, "trigger.bit", trigger.bit,
            "must be from 0 to 31");
    require(std::ranges::count(config.triggers, trigger.bit, &Trigger::bit) == 1, "trigger.bit",
            trigger.bit, "two triggers have this bit");
    require(trigger.prescale >= 1 && std::isfinite(trigger.prescale), "trigger.prescale",
            trigger.prescale, "must be 1 or more");
  }
  const auto require_known = [&](std::string_view key, const std::string& name) {
    require(config.trigger(name) != nullptr, key, in_quotes(name), "no [[trigger]] has this name");
  };
  if (!config.selected_trigger.empty()) require_known("efficiency.select", config.selected_trigger);
  require(config.trigger_pairs.size() <= most_pairs, "efficiency.pairs",
          config.trigger_pairs.size(), "at most 32 pairs are allowed");
  for (const TriggerPairNames& pair : config.trigger_pairs) {
    require_known("efficiency.pairs.probe", pair.probe);
    require_known("efficiency.pairs.reference", pair.reference);
    require(pair.probe != pair.reference, "efficiency.pairs.reference", in_quotes(pair.reference),
            "must differ from the probe");
  }
}

}  // namespace

void MonitorConfig::check() const {
  require(window_seconds >= 0.01 && window_seconds <= 86400, "window.seconds", window_seconds,
          "must be from 0.01 to 86400");
  require(least_events >= 100, "window.least_events", least_events, "must be 100 or more");
  check_triggers(*this);
  if (outside_epsilon) {
    require(outside_epsilon->value > 0 && outside_epsilon->value <= 1, "efficiency.outside",
            outside_epsilon->value, "must be above 0 and at most 1");
    require(outside_epsilon->error >= 0 && outside_epsilon->error <= 1, "efficiency.outside_error",
            outside_epsilon->error, "must be from 0 to 1");
  }
  require(outside_epsilon || !constrain_epsilon, "efficiency.constrain", true,
          "needs efficiency.outside");
  for (const auto& [name, member] : limit_names) {
    const Limit& limit = limits.*member;
    require(limit.warning > 0, fmt::format("limits.{}.warning", name), limit.warning,
            "must be above 0");
    require(limit.bad >= limit.warning, fmt::format("limits.{}.bad", name), limit.bad,
            fmt::format("must not be below the warning limit of {}", limit.warning));
  }
  require(limits.significance >= 0, "limits.significance", limits.significance,
          "must be 0 or more");
  require(limits.clear_after >= 1, "limits.clear_after", limits.clear_after, "must be 1 or more");
}

const Trigger* MonitorConfig::trigger(const std::string& name) const {
  const auto found = std::ranges::find(triggers, name, &Trigger::name);
  return found == triggers.end() ? nullptr : &*found;
}

const Trigger* MonitorConfig::selection() const {
  const bool by_pair = selected_trigger.empty() && !trigger_pairs.empty();
  return trigger(by_pair ? trigger_pairs.front().probe : selected_trigger);
}

}  // namespace centmon
