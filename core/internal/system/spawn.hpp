#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <string>
#include <vector>

namespace centmon {

/// One of a child's descriptors, and which of ours it is a copy of.
struct Redirection {
  static constexpr int discarded = -1;

  int theirs;
  int ours = discarded;
};

struct Child {
  pid_t id = 0;
  int error = 0;  ///< The `errno` of a start that failed.
};

/// Starts a program from PATH, without a shell. It gets none of our blocked or ignored signals. In
/// a group of its own it is out of the terminal's reach, and can be killed with all that it starts.
inline Child spawn(std::vector<std::string> command, const std::vector<Redirection>& redirections,
                   bool own_group) {
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  for (const auto& [theirs, ours] : redirections) {
    if (ours == Redirection::discarded) {
      posix_spawn_file_actions_addopen(&files, theirs, "/dev/null", O_WRONLY, 0);
    } else {
      posix_spawn_file_actions_adddup2(&files, ours, theirs);
    }
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  // Under nohup, a child that stays in our group must outlive the terminal as we do.
  if (!own_group) sigdelset(&signals, SIGHUP);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  constexpr short fresh_signals = POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF;
  posix_spawnattr_setflags(&attributes,
                           own_group ? fresh_signals | POSIX_SPAWN_SETPGROUP : fresh_signals);
  Child child;
  child.error =
      posix_spawnp(&child.id, arguments[0], &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return child;
}

}  // namespace centmon
