#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "centmon/online/accumulator.hpp"
#include "centmon/v1/events.pb.h"
#include "centmon/v1/results.pb.h"

namespace centmon {

/// The most events in one batch.
inline constexpr std::size_t largest_batch = std::size_t{1} << 20U;

inline constexpr std::size_t most_extra_columns = 256;

/// Reads `EventBatch`es. It keeps its buffers, so a steady stream allocates nothing.
class EventDecoder {
 public:
  struct Decoded {
    /// Points into the decoder. If the batch is malformed, only its size, source and sequence hold.
    EventColumns columns;
    std::optional<Malformation> malformation;
    /// Whether those could be read.
    bool has_header = false;
  };

  Decoded decode(std::string_view payload);

  /// What is wrong with the last batch, for the log.
  [[nodiscard]] std::string explain(Malformation malformation) const;

 private:
  /// A name that two further columns share, or null.
  [[nodiscard]] const std::string_view* repeated_name() const;

  v1::EventBatch batch_;
  /// The number of a field whose value or type is not the schema's, or 0.
  int misfit_ = 0;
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

class ResultEncoder {
 public:
  /// A posterior is 512 bytes, so larger batches get none.
  static constexpr std::size_t largest_posterior_batch = 65'536;

  /// Valid until the next call.
  std::string_view encode(const EventColumns& events, const Result* results,
                          const Extended* extended, const Accumulator& maker, bool with_posterior);

 private:
  v1::ResultBatch batch_;
  std::string bytes_;
};

}  // namespace centmon
