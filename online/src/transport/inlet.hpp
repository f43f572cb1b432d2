#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "transport/link.hpp"

namespace centmon {

struct InletConfig {
  std::string endpoint;
  Pattern pattern = Pattern::pub_sub;
  std::vector<std::string> topics;
  int queue_messages = 1000;
  std::size_t queue_bytes = SIZE_MAX;
  std::int64_t largest_message = std::int64_t{16} << 20U;
  std::string server_key;
};

/// A socket that takes data.
///
/// ZeroMQ's queue counts messages, so the inlet fits its high-water mark to their size. A full
/// queue drops nothing here: it leaves the rest with the sender.
///
/// The mark cannot be changed freely. ZeroMQ's thread goes on only when the reader reports, which
/// it does each time that its count is a multiple of half the mark; if the mark moves past that
/// report, the connection stands still for good. Two changes are safe: doubling, and a fall to 1
/// between the frames of a message, whose last frame then reports. The fall would strand any other
/// sender.
/// Over ipc the mark stays: a sender that closes on a full queue loses what the kernel still holds.
class Inlet : public Link {
 public:
  Inlet(Network& network, const InletConfig& config);

  /// Takes the next message, if one is waiting.
  bool receive(Frames& frames) {
    if (ahead_) [[unlikely]] {
      frames = std::move(*ahead_);
      ahead_.reset();
    } else if (!take(frames)) {
      return false;
    }
    if (frames.payload().size() > largest_fitting_ || may_grow_) [[unlikely]]
      fit_mark(frames);
    return true;
  }

  /// Call it a few times a second, after `tend`.
  void follow_senders();

  /// If so, a message is waiting, though the socket may not say so.
  [[nodiscard]] bool has_read_ahead() const { return ahead_.has_value(); }

 private:
  /// Of a bound socket, in numbers of connections.
  struct Senders {
    std::uint64_t seen = 1;     ///< Made, when last asked.
    std::uint64_t gone = 0;     ///< Ended, when last followed.
    std::uint64_t drained = 0;  ///< Those of them whose messages have all been taken.
  };

  bool take(Frames& frames);
  void fit_mark(const Frames& frames);
  bool has_one_sender();
  void set_mark(std::size_t messages);
  void note_mark(std::size_t messages);

  std::size_t most_messages_;
  std::size_t most_bytes_;
  std::size_t mark_ = 0;
  std::size_t largest_fitting_ = 0;
  bool may_grow_ = false;
  bool must_fall_ = false;
  bool warned_ = false;
  /// The messages in a row that would have fitted twice the mark.
  std::size_t small_messages_ = 0;
  Senders senders_;
  /// Whether an older sender may have a lower mark than `mark_`.
  bool marks_differ_ = false;
  std::optional<Frames> ahead_;
};

}  // namespace centmon
