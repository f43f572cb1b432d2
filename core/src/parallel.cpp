#include "centmon/core/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "centmon/core/error.hpp"

namespace centmon {
namespace {

thread_local bool inside_task = false;
thread_local ThreadTeam::Workers* team = nullptr;

/// Waking a sleeping thread takes longer than most pauses between a fit's steps.
template <typename Value>
void wait_for_change(const std::atomic<Value>& value, Value old) {
  const auto limit = std::chrono::steady_clock::now() + std::chrono::milliseconds(1);
  while (value == old && std::chrono::steady_clock::now() < limit) std::this_thread::yield();
  value.wait(old);
}

}  // namespace

class ThreadTeam::Workers {
 public:
  explicit Workers(std::size_t count) {
    try {
      while (threads_.size() < count) threads_.emplace_back([this] { serve(); });
    } catch (const std::system_error&) {
      return;  // The system allows no more threads, and fewer give the same result.
    }
  }
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() { start(nullptr); }

  /// Runs `work` on each worker and on this thread. It must not throw.
  void run(const std::function<void()>& work) {
    start(&work);
    work();
    while (const std::size_t busy = busy_) wait_for_change(busy_, busy);
  }

 private:
  void start(const std::function<void()>* work) {
    work_ = work;
    busy_ = threads_.size();
    ++round_;
    round_.notify_all();
  }

  void serve() {
    for (unsigned round = 0;; ++round) {
      wait_for_change(round_, round);
      if (work_ == nullptr) return;
      (*work_)();
      --busy_;
      busy_.notify_one();
    }
  }

  const std::function<void()>* work_ = nullptr;
  std::atomic<unsigned> round_ = 0;
  std::atomic<std::size_t> busy_ = 0;
  std::vector<std::jthread> threads_;
};

ThreadTeam::ThreadTeam(int threads)
    : workers_(std::make_unique<Workers>(thread_count(threads) - 1)),
      outer_(std::exchange(team, workers_.get())) {}

ThreadTeam::~ThreadTeam() { team = outer_; }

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
    throw InputError("`threads` must be from 0 (all cores) to 1024");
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
  if (team != nullptr) {
    team->run(work);
  } else {
    ThreadTeam::Workers(workers - 1).run(work);
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace centmon
