#include "cli/log.hpp"
#include "cli/flags.hpp"

#include <poll.h>
#include <spdlog/details/os.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/base_sink.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>

namespace centmon::cli {
namespace {

constexpr std::size_t most_waiting_lines = 1000;

/// Not through stdio, whose lock a blocked write would hold when the process exits.
void write_fully(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(STDERR_FILENO, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd output{.fd = STDERR_FILENO, .events = POLLOUT};
      ::poll(&output, 1, -1);
    } else if (errno != EINTR) {
      return;
    }
  }
}

const char* colour_of(spdlog::level::level_enum level) {
  if (level == spdlog::level::info) return "\033[32m";
  return level == spdlog::level::warn ? "\033[1;33m" : "\033[1;31m";
}

}  // namespace

/// spdlog's own asynchronous logger waits without end for its thread when it is destroyed.
class StandardLog::Sink : public spdlog::sinks::base_sink<std::mutex> {
 public:
  void write_until_closed() {
    std::unique_lock lock(mutex_);
    while (!closed_ || !lines_.empty()) {
      changed_.wait(lock, [&] { return closed_ || !lines_.empty(); });
      if (lines_.empty()) continue;
      std::string text;
      if (const std::size_t lost = std::exchange(lost_, 0)) {
        const std::string notice =
            fmt::format("{} lines of this log are lost, because nothing was reading it", lost);
        text = line_of({"", spdlog::level::warn, notice});
      }
      text += lines_.front();
      lines_.pop_front();
      lock.unlock();
      write_fully(text);
      lock.lock();
    }
    finished_ = true;
    changed_.notify_all();
  }

  void close() {
    std::unique_lock lock(mutex_);
    closed_ = true;
    changed_.notify_all();
    changed_.wait_for(lock, std::chrono::seconds(1), [&] { return finished_; });
  }

 protected:
  void sink_it_(const spdlog::details::log_msg& message) override {
    lines_.push_back(line_of(message));
    if (lines_.size() > most_waiting_lines) {
      lines_.pop_front();
      ++lost_;
    }
    changed_.notify_all();
  }

  void flush_() override {}

 private:
  std::string line_of(const spdlog::details::log_msg& message) {
    spdlog::memory_buf_t buffer;
    formatter_->format(message, buffer);
    std::string line(buffer.data(), buffer.size());
    if (coloured_) {
      line.insert(message.color_range_end, "\033[m");
      line.insert(message.color_range_start, colour_of(message.level));
    }
    return line;
  }

  bool coloured_ = ::isatty(STDERR_FILENO) != 0 && spdlog::details::os::is_color_terminal();
  std::condition_variable changed_;
  std::deque<std::string> lines_;
  std::size_t lost_ = 0;
  bool closed_ = false;
  bool finished_ = false;
};

StandardLog::StandardLog() : sink_(std::make_shared<Sink>()) {
  sink_->set_pattern("%Y-%m-%d %H:%M:%S %^%l%$: %v");
  // Never joined, as it may be stuck in a write.
  std::thread([sink = sink_] { sink->write_until_closed(); }).detach();
}

StandardLog::~StandardLog() { sink_->close(); }

Log StandardLog::log() const {
  return [logger = std::make_shared<spdlog::logger>("centmon", sink_)](LogLevel level,
                                                                       const std::string& message) {
    constexpr std::array levels{spdlog::level::info, spdlog::level::warn, spdlog::level::err};
    logger->log(levels.at(static_cast<std::size_t>(level)),
                spdlog::string_view_t(with_flags(message)));
  };
}

}  // namespace centmon::cli
