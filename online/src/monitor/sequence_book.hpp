#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "centmon/online/event_batch.hpp"
#include "centmon/online/time.hpp"

namespace centmon {

/// Follows one source's sequence numbers, which are the only sign of what ZeroMQ dropped, of what
/// came twice, and of senders that share a name.
class SequenceBook {
 public:
  enum class Step : std::uint8_t {
    onward,
    restart,
    interleaved,  ///< It continues other numbers than the batch before did.
  };

  /// Whether a recent batch had this number and this content. It remembers the batch.
  bool is_duplicate(const EventColumns& batch, Time now);

  Step follow(std::uint64_t sequence, Time now);

  /// The batches that are missing since the last call. Until then a gap may yet turn out to be the
  /// distance between two senders.
  std::uint64_t take_lost();

 private:
  /// A series of rising numbers: one sender's, or what came before a gap or a restart.
  struct Series {
    std::uint64_t last = 0;
    Time time = 0;
    std::uint64_t gap_after = 0;
    bool continued = false;
  };
  struct Seen {
    std::uint64_t sequence = 0;
    std::uint32_t digest = 0;
    std::uint32_t life = 0;
    Time time = 0;
  };

  void open(std::uint64_t sequence, Time now);

  std::array<Series, 16> series_{};
  std::size_t count_ = 0;
  std::size_t current_ = 0;
  std::uint64_t lost_ = 0;
  Time interleaved_ = -HUGE_VAL;
  std::array<Seen, 128> seen_{};
  /// Rises when the numbers start from 0: a restarted sender may well send the same again.
  std::uint32_t life_ = 0;
};

}  // namespace centmon
