#include "cli/archived_run.hpp"

#include <filesystem>

#include "centmon/online/archive.hpp"
#include "cli/arguments.hpp"

namespace centmon::cli {

std::string archived_payload(const std::string& path, std::optional<std::uint32_t> run) {
  if (!std::filesystem::is_directory(path)) return load_snapshot(path);
  return export_run(path, run, [](const std::string& text) { note("warning: " + text); });
}

}  // namespace centmon::cli
