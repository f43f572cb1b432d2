#pragma once

// For `fit` in the program and in Python. Only here do the offline and the online part meet.

#include <string>

#include "centmon/offline/recorded_data.hpp"
#include "centmon/online/daemon_config.hpp"

namespace centmon::cli {

/// The selected trigger of a daemon's configuration file, and the first reference that measures it.
struct ConfiguredTriggers {
  std::string selected;
  std::string reference;
  TriggerMasks masks;

  /// With no path there are none.
  static ConfiguredTriggers of(const std::string& path, bool needs_reference) {
    ConfiguredTriggers result;
    if (path.empty()) return result;
    const MonitorConfig config = load_daemon_config(path).monitor;
    const auto mask = [](const Trigger& trigger) {
      return 1U << static_cast<unsigned>(trigger.bit);
    };
    if (const Trigger* selected = config.selection()) {
      result = {selected->name, "", {mask(*selected), 0, selected->prescale > 1}};
    }
    for (const TriggerPairNames& pair : config.trigger_pairs) {
      if (pair.probe != result.selected || !result.reference.empty()) continue;
      result.reference = pair.reference;
      result.masks.reference = mask(*config.trigger(pair.reference));
    }
    if (needs_reference && result.reference.empty()) {
      throw InputError(
          path +
          ": epsilon from masks needs a pair in efficiency.pairs whose probe is the selected "
          "trigger, and whose reference is a minimum-bias one");
    }
    return result;
  }
};

}  // namespace centmon::cli
