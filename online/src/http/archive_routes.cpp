#include "http/archive_routes.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

#include "archive/layout.hpp"
#include "centmon/online/archive.hpp"
#include "centmon/online/wire.hpp"
#include "transport/thread.hpp"

namespace centmon {
namespace {

using http::Document;

constexpr std::string_view listing_path = "/runs.json";
constexpr std::string_view overview_path = "/runs/overview.json";
/// Adding up a run takes a core.
constexpr std::ptrdiff_t most_runs_at_once = 1;
constexpr double listing_seconds = 3;
constexpr double run_seconds = 12;

std::optional<std::uint32_t> run_of(const std::string& path) {
  return run_in(path, "/runs/", "/snapshot.json");
}

/// The highest first.
Document listing(const std::string& archive) {
  std::vector<std::uint32_t> runs = archived_runs(archive);
  std::ranges::reverse(runs);
  return {.body = nlohmann::json{{"runs", runs}}.dump()};
}

Document archived_run(const std::string& archive, std::uint32_t run) {
  try {
    const std::filesystem::path folder = run_folder(archive, run);
    if (archive.empty() || !std::filesystem::is_directory(folder))
      return *Document::refusal(404, "the archive has no such run");
    return {.body = snapshot_json(export_run(folder, run), JsonDetail::full)};
  } catch (const InputError& error) {
    return *Document::refusal(404, error.what());
  } catch (const std::exception& error) {
    return *Document::refusal(500, error.what());
  }
}

}  // namespace

bool ArchiveRoutes::has(const std::string& path) {
  return path == listing_path || path == overview_path || run_of(path);
}

std::shared_ptr<Document> ArchiveRoutes::answer(const std::string& path, Time now) {
  // What no client is waiting for any more would be stale for the next.
  std::erase_if(readings_, [&](const auto& entry) {
    return is_ready(entry.second.result) && now - entry.second.last_asked > 1;
  });
  const std::optional<std::uint32_t> run = run_of(path);
  auto reading = readings_.find(path);
  const auto is_of_run = [](const auto& entry) { return run_of(entry.first).has_value(); };
  if (reading == readings_.end() && run &&
      std::ranges::count_if(readings_, is_of_run) >= most_runs_at_once) {
    reading = std::ranges::find_if(readings_, is_of_run);
  } else if (reading == readings_.end()) {
    auto result = start_errand("centmon runs", [archive = archive_, index = index_, path, run] {
      if (path == overview_path) return Document{.body = index->json(archive)};
      return run ? archived_run(archive, *run) : listing(archive);
    });
    readings_.emplace(path, Reading{std::move(result), now, now});
    return nullptr;
  } else if (is_ready(reading->second.result)) {
    return std::make_shared<Document>(readings_.extract(reading).mapped().result.get());
  } else {
    reading->second.last_asked = now;
  }
  if (now - reading->second.started < (path == listing_path ? listing_seconds : run_seconds))
    return nullptr;
  reading->second.last_asked = 0;
  return Document::refusal(503, "the archive's disk does not answer");
}

}  // namespace centmon
