#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace [[gnu::visibility("default")]] centmon {

/// Calls `task` with each index below `count`, on up to `threads` threads; 0 means all cores. A
/// call from within a task stays on that task's thread. If tasks throw, the exception of the lowest
/// index is passed on, so not even a failure depends on the number of threads.
void parallel_for(int threads, std::size_t count, const std::function<void(std::size_t)>& task);

/// While it lives, its thread's calls of `parallel_for` share these threads, and do not start their
/// own. That matters for calls of a millisecond.
class ThreadTeam {
 public:
  explicit ThreadTeam(int threads);
  ThreadTeam(const ThreadTeam&) = delete;
  ThreadTeam& operator=(const ThreadTeam&) = delete;
  ~ThreadTeam();

  class Workers;

 private:
  std::unique_ptr<Workers> workers_;
  Workers* outer_;
};

/// `parallel_for` as a `ForEach`.
inline auto on_threads(int threads) {
  return [threads](std::size_t count, const std::function<void(std::size_t)>& task) {
    parallel_for(threads, count, task);
  };
}

/// `threads`, or the number of cores that this process may use if it is 0.
std::size_t thread_count(int threads);

/// Throws `InputError` unless `threads` is from 0, for all cores, to 1024.
void check_threads(int threads);

}  // namespace centmon
