#include "archive/resume.hpp"

#include <map>
#include <set>
#include <utility>

#include "archive/layout.hpp"
#include "centmon/core/error.hpp"
#include "centmon/online/archive.hpp"
#include "wire/snapshot_message.hpp"

namespace centmon {

RecoveredRun recover_run(const std::filesystem::path& archive, std::uint32_t run) {
  RecoveredRun recovered;
  std::map<std::string, RunState> last_of_instance;
  std::set<std::string> succeeded;
  each_entry(run_folder(archive, run), [&](const std::filesystem::path& path) {
    if (!is_summary(path)) return;
    try {
      RunState state = parse_run_state(load_snapshot(path));
      succeeded.insert(state.origin.predecessors.begin(), state.origin.predecessors.end());
      RunState& last = last_of_instance[state.origin.instance];
      if (state.origin.sequence >= last.origin.sequence) last = std::move(state);
    } catch (const InputError& refusal) {
      recovered.unreadable.emplace_back(refusal.what());
    }
  });
  RunState* last = nullptr;
  for (auto& [instance, state] : last_of_instance) {
    if (!succeeded.contains(instance) && (last == nullptr || state.time > last->time))
      last = &state;
  }
  if (last != nullptr && !last->run_ended && !last->discarded)
    recovered.unfinished = std::move(*last);
  return recovered;
}

std::vector<Mute> stored_mutes(const std::filesystem::path& archive) {
  const std::filesystem::path path = mutes_file(archive);
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return {};
  return parse_mutes(unseal(read_file(path), mutes_format, path).payload);
}

}  // namespace centmon
