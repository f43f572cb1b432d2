#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace centmon {

/// The Python package's ROOT tool, as a child process.
class RootTool {
 public:
  /// Its standard output goes to the descriptor `output`.
  RootTool(const std::vector<std::string>& arguments, int output);
  RootTool(const RootTool&) = delete;
  RootTool& operator=(const RootTool&) = delete;
  ~RootTool();

  /// Its exit status. Throws `InputError` if the package is absent.
  int wait();

 private:
  pid_t child_ = 0;
};

/// "FILE.root" of "FILE.root:NAME".
std::string root_file_of(const std::string& path);

}  // namespace centmon
