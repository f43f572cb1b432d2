#include "archive/resume.hpp"

#include <utility>

#include "archive/layout.hpp"
#include "archive/summaries.hpp"
#include "centmon/core/error.hpp"
#include "centmon/online/archive.hpp"
#include "wire/snapshot_message.hpp"

namespace centmon {

RecoveredRun recover_run(const std::filesystem::path& archive, std::uint32_t run) {
  RecoveredRun recovered;
  std::vector<Summary> summaries;
  each_entry(run_folder(archive, run), [&](const std::filesystem::path& path) {
    if (!is_summary(path)) return;
    try {
      // A run may have hundreds, so only what orders them is kept.
      RunState state = parse_run_state(load_snapshot(path));
      Summary& summary = summaries.emplace_back(Summary{.path = path});
      summary.state.time = state.time;
      summary.state.origin = std::move(state.origin);
    } catch (const InputError& refusal) {
      recovered.unreadable.emplace_back(refusal.what());
    }
  });
  if (summaries.empty()) return recovered;
  sort_by_age(summaries);
  try {
    RunState last = parse_run_state(load_snapshot(summaries.back().path));
    if (!last.run_ended && !last.discarded) recovered.unfinished = std::move(last);
  } catch (const InputError& refusal) {
    recovered.unreadable.emplace_back(refusal.what());
  }
  return recovered;
}

std::vector<Mute> stored_mutes(const std::filesystem::path& archive) {
  const std::filesystem::path path = mutes_file(archive);
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return {};
  return parse_mutes(unseal(read_file(path), mutes_format, path).payload);
}

}  // namespace centmon
