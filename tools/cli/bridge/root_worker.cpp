#include "cli/bridge/root_worker.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>

#include "centmon/core/error.hpp"
#include "centmon/core/stored_file.hpp"
#include "centmon/online/time.hpp"
#include "system/descriptor.hpp"
#include "system/spawn.hpp"

namespace centmon {

/// From `tools/CMakeLists.txt`.
std::string_view bridge_file(std::string_view path);

namespace cli {
namespace {

constexpr double starting_seconds = 300;
/// The first message of a class has its formulas compiled.
constexpr double message_seconds = 30;
constexpr std::size_t most_unanswered = 128;

/// Starts ROOT in a process group of its own, with `input` as its standard input.
pid_t spawn_root(const std::string& macro, int input) {
  const char* const named =
      std::getenv("CENTMON_ROOT");  // NOLINT(concurrency-mt-unsafe): none sets it.
  const std::string program = named != nullptr ? named : "root";
  const Child child = spawn({program, "-l", "-b", "-q", "-n", macro},
                            {{STDIN_FILENO, input}, {STDOUT_FILENO}}, true);
  if (child.error == 0) return child.id;
  throw InputError("cannot run '" + program + "': " + std::generic_category().message(child.error) +
                   ". The bridge needs the experiment's ROOT: source its thisroot.sh, name the "
                   "program in CENTMON_ROOT, or run `pip install root`");
}

}  // namespace

RootWorker::RootWorker(std::vector<std::string> libraries, std::vector<std::string> formulas,
                       std::function<bool()> stopped)
    : libraries_(std::move(libraries)),
      formulas_(std::move(formulas)),
      stopped_(std::move(stopped)) {
  try {
    start();
  } catch (...) {
    stop();
    throw;
  }
}

RootWorker::~RootWorker() { stop(); }

void RootWorker::start() {
  std::string folder = std::filesystem::temp_directory_path() / "centmon-bridge-XXXXXX";
  if (::mkdtemp(folder.data()) == nullptr)
    throw std::system_error(errno, std::generic_category(), "cannot create " + folder);
  std::array<int, 2> ends{-1, -1};
  const std::shared_ptr<void> clean_up(nullptr, [&](void*) {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  });
  write_file_atomically(folder + "/worker.C", bridge_file("tools/cli/bridge/worker.C"));
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot talk to ROOT");
  socket_ = ends[0];
  child_ = spawn_root(folder + "/worker.C", Descriptor(ends[1]).get());
  for (const std::vector<std::string>* list : {&libraries_, &formulas_}) {
    for (const std::string& item : *list) queue(item);
    queue("");
  }
  const std::optional<std::string> ready = exchange(starting_seconds);
  if (!ready && !stopped_())
    throw InputError("ROOT did not start the bridge's macro; its own messages are above");
  if (ready && !ready->starts_with('v')) throw InputError(ready->substr(1));
}

void RootWorker::stop() {
  if (socket_ >= 0) ::close(std::exchange(socket_, -1));
  sent_ = 0;
  outgoing_.clear();
  incoming_.clear();
  if (child_ == 0) return;
  ::kill(-child_, SIGKILL);
  ::waitpid(std::exchange(child_, 0), nullptr, 0);
}

void RootWorker::queue(const std::string& frame) {
  const auto size = static_cast<std::uint32_t>(frame.size());
  outgoing_.append(reinterpret_cast<const char*>(&size), sizeof size).append(frame);
}

std::optional<std::string> RootWorker::exchange(double seconds) {
  for (const Time deadline = steady_unix_time() + seconds;;) {
    std::uint32_t size = 0;
    if (incoming_.size() >= sizeof size) std::memcpy(&size, incoming_.data(), sizeof size);
    if (size > 0 && incoming_.size() >= sizeof size + size) {
      std::string frame = incoming_.substr(sizeof size, size);
      incoming_.erase(0, sizeof size + size);
      return frame;
    }
    if (steady_unix_time() > deadline || stopped_()) return std::nullopt;
    pollfd waited{socket_, static_cast<short>(outgoing_.empty() ? POLLIN : POLLIN | POLLOUT), 0};
    if (::poll(&waited, 1, 100) <= 0) continue;
    if ((waited.revents & POLLOUT) != 0) {
      const ssize_t sent =
          ::send(socket_, outgoing_.data(), outgoing_.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
      if (sent > 0) outgoing_.erase(0, static_cast<std::size_t>(sent));
    }
    if ((waited.revents & ~POLLOUT) == 0) continue;
    std::array<char, 4096> bytes{};
    const ssize_t count = ::recv(socket_, bytes.data(), bytes.size(), MSG_DONTWAIT);
    if (count <= 0) return std::nullopt;
    incoming_.append(bytes.data(), static_cast<std::size_t>(count));
  }
}

bool RootWorker::has_room() const {
  return suspects_ == 0 && unanswered_.size() < most_unanswered && outgoing_.size() < 1U << 20U;
}

void RootWorker::give(std::string message) {
  unanswered_.push_back(std::move(message));
  queue_messages();
}

void RootWorker::queue_messages() {
  while (sent_ < (suspects_ > 0 ? 1 : unanswered_.size())) queue(unanswered_[sent_++]);
}

RootWorker::Answer RootWorker::take() {
  std::optional<std::string> frame;
  for (bool alone = false; !frame && !alone && !stopped_();) {
    queue_messages();
    alone = sent_ == 1;
    frame = exchange(message_seconds);
    if (frame || stopped_()) break;
    stop();
    start();
    suspects_ = alone ? 0 : unanswered_.size();
  }
  unanswered_.pop_front();
  if (!frame)
    return {.failure = stopped_() ? "" : "ROOT crashed or hung on it, and was started again"};
  --sent_;
  suspects_ -= suspects_ > 0 ? 1 : 0;
  if (!frame->starts_with('v')) return {.failure = frame->substr(1)};
  Answer answer{std::vector<double>((frame->size() - 1) / sizeof(double))};
  std::copy_n(frame->data() + 1, answer.values.size() * sizeof(double),
              reinterpret_cast<char*>(answer.values.data()));
  return answer;
}

}  // namespace cli
}  // namespace centmon
