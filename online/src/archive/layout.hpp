#pragma once

#include <filesystem>
#include <string>

namespace centmon {

inline std::string calibration_file_name(const std::string& id) {
  return "calibration-" + id + ".pb";
}

inline bool is_archived(const std::filesystem::path& path, std::string_view kind) {
  return path.filename().string().starts_with(kind) && path.extension() == ".pb" &&
         path.parent_path().filename().string().starts_with("run-");
}
inline bool is_summary(const std::filesystem::path& path) { return is_archived(path, "summary-"); }
inline bool is_window(const std::filesystem::path& path) { return is_archived(path, "window-"); }

}  // namespace centmon
