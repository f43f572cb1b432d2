#include "daemon/child_process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "centmon/core/text.hpp"
#include "transport/descriptor.hpp"
#include "transport/thread.hpp"

namespace centmon {
namespace {

std::string cause_of(int error) { return std::generic_category().message(error); }

/// Returns 0, or the error's number.
int spawn(std::vector<std::string> command, int input, int errors, pid_t& child) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, errors, STDERR_FILENO);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  // This thread blocks all signals, and the program ignores some: the child would inherit both.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
  const int error =
      posix_spawnp(&child, arguments[0], &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

/// Waits a moment for the child's standard error, and keeps the start of it.
void listen(pollfd& errors, std::string& said) {
  if (::poll(&errors, 1, 10) <= 0) return;
  std::array<char, 4096> bytes{};
  const ssize_t count = ::read(errors.fd, bytes.data(), bytes.size());
  if (count <= 0) errors.fd = -1;
  if (count > 0 && said.size() < bytes.size())
    said.append(bytes.data(), static_cast<std::size_t>(count));
}

}  // namespace

std::string run_program(const std::vector<std::string>& command, const std::string& input,
                        const std::function<bool()>& give_up) {
  // A file and not a pipe, so that it does not matter whether the program reads it.
  const Descriptor file(::memfd_create("centmon", MFD_CLOEXEC));
  std::array<int, 2> ends{};
  if (file.get() < 0 || ::pwrite(file.get(), input.data(), input.size(), 0) != std::ssize(input) ||
      ::pipe2(ends.data(), O_CLOEXEC) != 0)
    return "could not be started: " + cause_of(errno);
  const Descriptor reading(ends[0]);
  pid_t child = 0;
  if (const int error = spawn(command, file.get(), Descriptor(ends[1]).get(), child))
    return "could not be started: " + cause_of(error);

  pollfd errors{.fd = reading.get(), .events = POLLIN};
  std::string said;
  int status = 0;
  // Where the host program ignores SIGCHLD, this fails once the child has ended.
  while (::waitpid(child, &status, WNOHANG) == 0) {
    if (give_up()) {
      ::kill(-child, SIGKILL);
      start_errand("centmon reaper", [child] { return ::waitpid(child, nullptr, 0); });
      return "ran past its time limit, and was killed";
    }
    listen(errors, said);
  }
  if (status == 0) return "";
  listen(errors, said);
  said = printable(said.substr(0, said.find('\n')));
  return fmt::format(
      "{} {}{}{}", WIFEXITED(status) ? "ended with the status" : "died of the signal",
      WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status), said.empty() ? "" : ": ", said);
}

}  // namespace centmon
