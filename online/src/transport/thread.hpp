#pragma once

#include <pthread.h>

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

}  // namespace centmon
