#include "archive/run_index.hpp"

#include <algorithm>

#include "archive/layout.hpp"

namespace centmon {

std::string RunIndex::json(const std::string& archive) {
  using Clock = std::filesystem::file_time_type::clock;
  const std::vector<std::uint32_t> numbers = archived_runs(archive);
  std::erase_if(entries_, [&](const auto& entry) {
    return !std::ranges::binary_search(numbers, entry.first);
  });
  double seconds_left = 1;
  for (auto run = numbers.rbegin(); run != numbers.rend() && seconds_left > 0; ++run) {
    // Files are renamed into the folder, which moves its time.
    std::error_code gone;
    const auto changed = std::filesystem::last_write_time(run_folder(archive, *run), gone);
    const auto known = entries_.find(*run);
    if (known != entries_.end() && known->second.changed == changed) continue;
    // That time is coarse, so a fresh one may not move again for the next file.
    const bool fresh = !gone && Clock::now() - changed < std::chrono::seconds(2);
    const Time start = steady_unix_time();
    entries_[*run] = {fresh ? std::filesystem::file_time_type::min() : changed,
                      run_overview(archive, *run)};
    seconds_left -= steady_unix_time() - start;
  }
  std::vector<RunOverview> runs;
  runs.reserve(entries_.size());
  for (const auto& [number, entry] : entries_) runs.push_back(entry.overview);
  return runs_json(runs, numbers.size() - runs.size());
}

}  // namespace centmon
