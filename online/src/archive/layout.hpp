#pragma once

#include <charconv>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "centmon/core/stored_file.hpp"

namespace centmon {

inline std::string calibration_file_name(const std::string& id) {
  return "calibration-" + id + ".pb";
}

inline constexpr FileFormat mutes_format{.kind = "centmon mutes", .version = 1};

inline std::filesystem::path mutes_file(const std::filesystem::path& archive) {
  return archive / "mutes.pb";
}

inline std::filesystem::path run_folder(const std::filesystem::path& archive, std::uint32_t run) {
  return archive / ("run-" + std::to_string(run));
}
/// The run whose number stands between `before` and `after`, written the one usual way.
inline std::optional<std::uint32_t> run_in(const std::string& text, const std::string& before,
                                           const std::string& after) {
  if (!text.starts_with(before)) return std::nullopt;
  std::uint32_t run = 0;
  std::from_chars(text.data() + before.size(), text.data() + text.size(), run);
  return text == before + std::to_string(run) + after ? std::optional(run) : std::nullopt;
}

inline bool is_run_folder(const std::filesystem::path& path) {
  return path.filename().string().starts_with("run-");
}

inline bool is_archived(const std::filesystem::path& path, std::string_view kind) {
  return path.filename().string().starts_with(kind) && path.extension() == ".pb" &&
         is_run_folder(path.parent_path());
}
inline bool is_summary(const std::filesystem::path& path) { return is_archived(path, "summary-"); }
inline bool is_window(const std::filesystem::path& path) { return is_archived(path, "window-"); }

/// Others may move old runs away at any time, so what cannot be listed is passed over.
template <typename Visit>
void each_entry(const std::filesystem::path& folder, Visit visit) {
  std::error_code error;
  for (std::filesystem::directory_iterator it(folder, error), end; !error && it != end;
       it.increment(error))
    visit(it->path());
}

}  // namespace centmon
