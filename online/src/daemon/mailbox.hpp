#pragma once

#include <sys/eventfd.h>
#include <unistd.h>

#include <cerrno>
#include <functional>
#include <mutex>
#include <system_error>
#include <utility>
#include <vector>

namespace centmon {

/// Work that other threads hand to the event thread, which waits on `descriptor` with its sockets.
class Mailbox {
 public:
  Mailbox() : descriptor_(::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
    if (descriptor_ < 0) throw std::system_error(errno, std::generic_category(), "eventfd");
  }
  Mailbox(const Mailbox&) = delete;
  Mailbox& operator=(const Mailbox&) = delete;
  ~Mailbox() { ::close(descriptor_); }

  void post(std::function<void()> work) {
    const std::scoped_lock lock(mutex_);
    waiting_.push_back(std::move(work));
    ::eventfd_write(descriptor_, 1);
  }

  void run_waiting() {
    std::vector<std::function<void()>> taken;
    {
      const std::scoped_lock lock(mutex_);
      eventfd_t ignored = 0;
      ::eventfd_read(descriptor_, &ignored);
      taken.swap(waiting_);
    }
    for (const auto& work : taken) work();
  }

  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  int descriptor_;
  std::mutex mutex_;
  std::vector<std::function<void()>> waiting_;
};

}  // namespace centmon
