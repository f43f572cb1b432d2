#pragma once

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <thread>
#include <utility>

namespace centmon {

/// Starts a thread that takes none of the process's signals: they belong to the host program.
/// `name` shows in `top -H`, and has at most 15 characters.
template <typename Work>
std::jthread start_thread(const char* name, Work work) {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  std::jthread thread(std::move(work));
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  pthread_setname_np(thread.native_handle(), name);
  return thread;
}

/// The same, for work that should give way to the events when cores are short.
template <typename Work>
std::jthread start_background_thread(const char* name, Work work) {
  return start_thread(name, [work = std::move(work)](const std::stop_token& stop) {
    const auto self = static_cast<id_t>(::gettid());
    ::setpriority(PRIO_PROCESS, self, ::getpriority(PRIO_PROCESS, self) + 8);
    work(stop);
  });
}

}  // namespace centmon
