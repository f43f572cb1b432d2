#pragma once

#include <sys/types.h>

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace centmon::cli {

/// `worker.C` in a ROOT process of its own, since a damaged message can crash ROOT.
///
/// Both ways go frames, each after its length in 32 bits. The worker gets the libraries and then
/// the formulas, each list closed by an empty frame, and then the messages. It answers the lists
/// and each message with 'v' and any doubles, or with 'e' and a cause.
class RootWorker {
 public:
  struct Answer {
    /// A row for each event, with a value for each formula.
    std::vector<double> values;
    /// Empty unless the message could not be read.
    std::string failure;
  };

  /// Throws `InputError` if there is no ROOT, or it cannot load a library. While it waits for ROOT,
  /// it gives up once `stopped` says so.
  RootWorker(std::vector<std::string> libraries, std::vector<std::string> formulas,
             std::function<bool()> stopped);
  RootWorker(const RootWorker&) = delete;
  RootWorker& operator=(const RootWorker&) = delete;
  ~RootWorker();

  /// Whether it should be given more before the next `take`.
  [[nodiscard]] bool has_room() const;
  [[nodiscard]] bool is_idle() const { return unanswered_.empty(); }
  void give(std::string message);
  /// Waits for the answer to the oldest message. If ROOT dies of that or hangs, it is started
  /// again.
  Answer take();

 private:
  void start();
  void stop();
  void queue(const std::string& frame);
  void queue_messages();
  /// Sends what is queued, until a frame has come.
  std::optional<std::string> exchange(double seconds);

  std::vector<std::string> libraries_;
  std::vector<std::string> formulas_;
  std::function<bool()> stopped_;
  pid_t child_ = 0;
  int socket_ = -1;
  std::deque<std::string> unanswered_;
  /// Of those: how many ROOT has been given, and how many it had when it last died. Some answers
  /// may have died with it, so the latter go one at a time.
  std::size_t sent_ = 0;
  std::size_t suspects_ = 0;
  std::string outgoing_;
  std::string incoming_;
};

}  // namespace centmon::cli
