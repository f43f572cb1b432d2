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
      summaries.push_back({path, parse_run_state(load_snapshot(path))});
    } catch (const InputError& refusal) {
      recovered.unreadable.emplace_back(refusal.what());
    }
  });
  if (summaries.empty()) return recovered;
  sort_by_age(summaries);
  if (RunState& last = summaries.back().state; !last.run_ended && !last.discarded)
    recovered.unfinished = std::move(last);
  return recovered;
}

std::vector<Mute> stored_mutes(const std::filesystem::path& archive) {
  const std::filesystem::path path = mutes_file(archive);
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return {};
  return parse_mutes(unseal(read_file(path), mutes_format, path).payload);
}

}  // namespace centmon
