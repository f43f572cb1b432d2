#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "centmon/online/event_batch.hpp"
#include "centmon/online/slice.hpp"

namespace centmon {

/// Follows each source's sequence numbers, which are the only sign of what ZeroMQ dropped.
class SourceBook {
 public:
  /// Past this many, the source that has been silent for longest is forgotten.
  static constexpr std::size_t most_sources = 256;
  /// Of a longer name, only this many bytes count.
  static constexpr std::size_t longest_name = 200;

  void enter(const EventColumns& batch, Time now, Counters& counters);

  [[nodiscard]] const std::vector<Source>& sources() const { return sources_; }

 private:
  std::vector<Source> sources_;
  std::vector<std::uint64_t> sequences_;
  std::size_t last_ = 0;
};

}  // namespace centmon
