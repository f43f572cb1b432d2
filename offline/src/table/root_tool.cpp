#include "table/root_tool.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>

#include "centmon/core/error.hpp"
#include "centmon/offline/root_files.hpp"

namespace centmon {
namespace {

constexpr int absent_status = 3;

/// Without the working folder in its path, which might hold a checkout named centmon.
constexpr const char* launcher = R"(import sys
sys.path[:] = filter(None, sys.path)
try:
    from centmon.root import main
except ImportError:
    sys.exit(3)
sys.exit(main()))";

InputError absent() {
  return InputError(
      "ROOT files need centmon's Python package. Install it with `pip install .` in centmon's "
      "source folder, "
      "or name a Python that has it in CENTMON_PYTHON");
}

}  // namespace

std::string root_file_of(const std::string& path) {
  constexpr std::string_view ending = ".root:";
  const std::size_t at = path.rfind(ending);
  return at == std::string::npos ? path : path.substr(0, at + ending.size() - 1);
}

bool is_root_path(const std::string& path) { return root_file_of(path).ends_with(".root"); }

RootTool::RootTool(const std::vector<std::string>& arguments, int output) {
  const char* python =
      std::getenv("CENTMON_PYTHON");  // NOLINT(concurrency-mt-unsafe): we set none.
  std::vector<std::string> words{python != nullptr ? python : "python3", "-c", launcher};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  const int failure =
      posix_spawnp(&child_, pointers.front(), &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw absent();
}

RootTool::~RootTool() {
  if (child_ == 0) return;
  ::kill(child_, SIGKILL);
  ::waitpid(child_, nullptr, 0);
}

int RootTool::wait() {
  int status = 0;
  while (::waitpid(child_, &status, 0) < 0 && errno == EINTR) {
  }
  child_ = 0;
  if (!WIFEXITED(status)) return 1;
  if (WEXITSTATUS(status) == absent_status) throw absent();
  return WEXITSTATUS(status);
}

int run_root_tool(const std::vector<std::string>& arguments) {
  return RootTool(arguments, STDOUT_FILENO).wait();
}

}  // namespace centmon
