#include "daemon/child_process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "centmon/core/text.hpp"
#include "system/descriptor.hpp"
#include "system/spawn.hpp"
#include "transport/thread.hpp"

namespace centmon {
namespace {

std::string cause_of(int error) { return std::generic_category().message(error); }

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
  const Child started = spawn(
      command,
      {{STDIN_FILENO, file.get()}, {STDERR_FILENO, Descriptor(ends[1]).get()}, {STDOUT_FILENO}},
      true);
  if (started.error != 0) return "could not be started: " + cause_of(started.error);
  const pid_t child = started.id;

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
