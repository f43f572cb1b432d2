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
constexpr double listing_seconds = 3;
constexpr double run_seconds = 12;
/// A result is kept this long for a client that is waiting, and for one that was told to ask again.
/// After that it would be stale for the next.
constexpr double kept_seconds = 1;
constexpr double kept_late_seconds = 60;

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
  std::erase_if(readings_, [&](const auto& entry) {
    return is_ready(entry.second.result) && now > entry.second.kept_until;
  });
  const std::optional<std::uint32_t> run = run_of(path);
  auto reading = readings_.find(path);
  if (reading == readings_.end() && run) {
    // Adding up a run takes a core, so one waits for another.
    reading = std::ranges::find_if(readings_, [](const auto& entry) {
      return run_of(entry.first) && !is_ready(entry.second.result);
    });
  }
  if (reading == readings_.end()) {
    auto result = start_errand("centmon runs", [archive = archive_, index = index_, path, run] {
      if (path == overview_path) return Document{.body = index->json(archive)};
      return run ? archived_run(archive, *run) : listing(archive);
    });
    readings_.emplace(path, Reading{std::move(result), now, now + kept_seconds});
    return nullptr;
  }
  const bool late =
      now - reading->second.started >= (path == listing_path ? listing_seconds : run_seconds);
  if (reading->first == path) {
    if (is_ready(reading->second.result))
      return std::make_shared<Document>(readings_.extract(reading).mapped().result.get());
    reading->second.kept_until = now + (late ? kept_late_seconds : kept_seconds);
  }
  if (!late) return nullptr;
  return Document::refusal(
      503, "the archive is still being read; if asking again does not help, look at its disk");
}

}  // namespace centmon
