#pragma once

#include <sys/types.h>

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace centmon {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

struct Pipe {
  File reading{nullptr, std::fclose};
  File writing{nullptr, std::fclose};

  Pipe();
};

/// The Python package's tool for ROOT, Parquet and YODA files, as a child process.
class PythonTool {
 public:
  /// Its standard output goes to the descriptor `output`. Messages start with `subject`.
  PythonTool(const std::vector<std::string>& arguments, int output, std::string subject);
  PythonTool(const PythonTool&) = delete;
  PythonTool& operator=(const PythonTool&) = delete;
  ~PythonTool();

  /// Why it failed, if it did. Throws `InputError` if the package is absent.
  std::optional<std::string> wait();

 private:
  [[noreturn]] void refuse_as_absent(const std::string& cause) const;

  std::string subject_;
  std::string python_ = "python3";
  /// The child's last word comes through this, since its exit status is lost to a parent that
  /// ignores SIGCHLD.
  Pipe outcome_;
  pid_t child_ = 0;
};

}  // namespace centmon
