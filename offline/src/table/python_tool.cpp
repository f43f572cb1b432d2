#include "table/python_tool.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include "centmon/core/error.hpp"
#include "centmon/offline/root_files.hpp"
#include "system/spawn.hpp"

namespace centmon {
namespace {

constexpr int outcome_descriptor = 3;

/// Without the working folder in its path, which might hold a checkout named centmon.
constexpr const char* launcher = R"(import os, signal, sys
for number in (signal.SIGINT, signal.SIGPIPE):
    signal.signal(number, signal.SIG_DFL)
folder = sys.argv.pop(1)
sys.path[:] = filter(None, sys.path if folder in sys.path else [folder, *sys.path])
try:
    from centmon._tool import outcome
except Exception as error:
    word = "absent " + str(error)
else:
    word = outcome(sys.argv[1:])
os.write(3, os.fsencode(word[:4000])))";

std::string variable(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): we set none.
  return value != nullptr ? value : "";
}

}  // namespace

Pipe::Pipe() {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "pipe");
  reading.reset(::fdopen(ends[0], "rb"));
  writing.reset(::fdopen(ends[1], "wb"));
}

PythonTool::PythonTool(const std::vector<std::string>& arguments, int output, std::string subject)
    : subject_(std::move(subject)) {
  std::string folder;
  if (std::string chosen = variable("CENTMON_PYTHON"); !chosen.empty()) {
    python_ = std::move(chosen);
  } else if (std::string running = variable("CENTMON_RUNNING_PYTHON"); !running.empty()) {
    // The package sets both as it is imported.
    python_ = std::move(running);
    folder = variable("CENTMON_RUNNING_FOLDER");
  }
  std::vector<std::string> words{python_, "-W", "ignore", "-c", launcher, folder};
  words.insert(words.end(), arguments.begin(), arguments.end());
  const Child child = spawn(
      std::move(words),
      {{STDOUT_FILENO, output}, {outcome_descriptor, ::fileno(outcome_.writing.get())}}, false);
  outcome_.writing.reset();
  if (child.error != 0) refuse_as_absent(std::generic_category().message(child.error));
  child_ = child.id;
}

PythonTool::~PythonTool() {
  // The number of a child that was reaped for us may be another process's by now.
  if (child_ == 0 || ::waitpid(child_, nullptr, WNOHANG) != 0) return;
  ::kill(child_, SIGKILL);
  ::waitpid(child_, nullptr, 0);
}

void PythonTool::refuse_as_absent(const std::string& cause) const {
  throw InputError(fmt::format(
      "{}: this needs centmon's Python package, which {} could not load ({}). Install it with `pip "
      "install .` in centmon's source folder, or name a Python that has it in CENTMON_PYTHON",
      subject_, python_, cause));
}

std::optional<std::string> PythonTool::wait() {
  while (::waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
  }
  child_ = 0;
  std::string word(std::size_t{1} << 14U, '\0');
  word.resize(std::fread(word.data(), 1, word.size(), outcome_.reading.get()));
  if (word == "done") return std::nullopt;
  std::string cause = word.substr(word.find(' ') + 1);
  if (word.starts_with("absent ")) refuse_as_absent(cause);
  if (word.starts_with("failed ")) return cause;
  return fmt::format("{}: {} ended before it had finished; it may have run out of memory", subject_,
                     python_);
}

int run_root_tool(const std::vector<std::string>& arguments) {
  const auto failure = PythonTool(arguments, STDOUT_FILENO, "ROOT files").wait();
  if (failure) fmt::print(stderr, "centmon root: error: {}\n", *failure);
  return failure ? 2 : 0;
}

}  // namespace centmon
