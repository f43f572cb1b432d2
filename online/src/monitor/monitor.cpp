#include "centmon/online/monitor.hpp"

#include <utility>

namespace centmon {

Monitor::Monitor(Classifier classifier, MonitorConfig config, Time now)
    : Monitor(Setup::make(std::move(classifier), std::move(config)), now) {}

Monitor::Monitor(const std::shared_ptr<const Setup>& setup, Time now)
    : accumulator_(setup, now), analyser_(setup) {}

std::vector<Snapshot> Monitor::poll(Time now) {
  accumulator_.advance(now);
  std::vector<Snapshot> snapshots;
  while (const std::optional<Slice> slice = accumulator_.take()) {
    if (std::optional<Snapshot> snapshot = analyser_.add(*slice))
      snapshots.push_back(std::move(*snapshot));
    const std::optional<Gains> gains = analyser_.gains_to_follow();
    if (gains && slice->setup.get() == &accumulator_.setup()) accumulator_.follow(*gains);
  }
  return snapshots;
}

void Monitor::reload(Classifier classifier, MonitorConfig config, Time now) {
  accumulator_.reload(Setup::make(std::move(classifier), std::move(config)), now);
}

}  // namespace centmon
