#include "parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#include "centmon/core/error.hpp"

namespace centmon {
namespace {

thread_local bool inside_task = false;

}  // namespace

std::size_t thread_count(int threads) {
  if (threads > 0) return static_cast<std::size_t>(threads);
  // A batch system gives a job a few of the machine's cores.
  cpu_set_t allowed;
  if (::sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return static_cast<std::size_t>(CPU_COUNT(&allowed));
  }
  return std::max(1U, std::thread::hardware_concurrency());
}

void check_threads(int threads) {
  if (threads < 0 || threads > 1024)
    throw InputError("--threads must be from 0 (all cores) to 1024");
}

void parallel_for(int threads, std::size_t count, const std::function<void(std::size_t)>& task) {
  const std::size_t workers = inside_task ? 1 : std::min(thread_count(threads), count);
  if (workers <= 1) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::vector<std::exception_ptr> failures(count);
  const auto work = [&] {
    inside_task = true;
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        task(i);
      } catch (...) {
        failures[i] = std::current_exception();
      }
    }
    inside_task = false;
  };
  {
    std::vector<std::jthread> others;
    while (others.size() + 1 < workers) others.emplace_back(work);
    work();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace centmon
