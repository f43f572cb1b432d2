#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "centmon/online/event_batch.hpp"
#include "centmon/v1/events.pb.h"

namespace centmon {

/// The most events in one batch.
inline constexpr std::size_t largest_batch = std::size_t{1} << 20U;

inline constexpr std::size_t most_extra_columns = 256;

/// Reads `EventBatch`es. It keeps its buffers, so a steady stream allocates nothing.
class EventDecoder {
 public:
  struct Decoded {
    /// Points into the decoder and the payload. If the batch is malformed, only its size, source
    /// and sequence hold.
    EventColumns columns;
    std::optional<Malformation> malformation;
    /// Whether those could be read.
    bool has_header = false;
  };

  /// Valid until the next call.
  Decoded& decode(std::string_view payload);
  /// The same, always through Protobuf.
  Decoded decode_any(std::string_view payload);

  /// What is wrong with the last batch, for the log.
  [[nodiscard]] std::string explain(Malformation malformation) const;

 private:
  /// The short way, for a small, sound batch of a header and the two observables. False for any
  /// other.
  bool decode_plain(std::string_view payload, EventColumns& columns);

  /// A name that two further columns share, or null.
  [[nodiscard]] const std::string_view* repeated_name() const;

  v1::EventBatch batch_;
  Decoded last_;
  /// The number of a field whose value or type is not the schema's, or 0.
  int misfit_ = 0;
  bool was_plain_ = true;
  std::vector<NamedColumn> extra_;
};

class EventEncoder {
 public:
  /// Valid until the next call.
  std::string_view encode(const EventColumns& columns);

 private:
  v1::EventBatch batch_;
  std::string bytes_;
};

}  // namespace centmon
