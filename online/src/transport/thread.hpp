#pragma once

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <future>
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

/// Does work that may never return, such as asking a name server or a disk, on a thread that nobody
/// has to wait for. `work` must own all that it uses.
template <typename Work>
auto start_errand(const char* name, Work work) {
  std::packaged_task<decltype(work())()> task(std::move(work));
  auto result = task.get_future();
  start_thread(name, std::move(task)).detach();
  return result;
}

template <typename Result>
bool is_ready(const std::future<Result>& result, double within_seconds = 0) {
  return result.wait_for(std::chrono::duration<double>(within_seconds)) ==
         std::future_status::ready;
}

/// Knows whether this is a child of the process that made it. A child has none of its threads.
class ForkWatch {
 public:
  [[nodiscard]] bool in_child() const { return ::getpid() != process_; }

 private:
  pid_t process_ = ::getpid();
};

}  // namespace centmon
