#include "cli/output_file.hpp"

#include <filesystem>

#include "centmon/core/error.hpp"

namespace centmon::cli {

void check_output(const std::string& output, const std::vector<std::string>& inputs) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (output.empty() || !fs::is_directory(fs::absolute(output).parent_path(), ignored) ||
      fs::is_directory(output, ignored)) {
    throw InputError(output + ": this must be a file in a folder that exists");
  }
  for (const std::string& input : inputs) {
    if (input.empty()) continue;
    if (fs::equivalent(input, output, ignored) ||
        fs::absolute(input).lexically_normal() == fs::absolute(output).lexically_normal())
      throw InputError(output + ": this would overwrite an input, or another output");
  }
}

}  // namespace centmon::cli
