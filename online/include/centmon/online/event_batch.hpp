#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "centmon/core/corrector.hpp"

namespace [[gnu::visibility("default")]] centmon {

/// A view of events in columns, as in `EventBatch` of `events.proto`. Each pointer is to `size`
/// values; all but the observables may be null.
struct EventColumns {
  std::size_t size = 0;
  const float* n_hits = nullptr;
  const float* e_sp = nullptr;
  const std::uint32_t* trigger_fired = nullptr;
  const std::uint32_t* trigger_accepted = nullptr;
  const std::uint64_t* event_id = nullptr;
  const std::uint64_t* time_ns = nullptr;

  std::uint32_t run = 0;  ///< 0 joins the present run.
  std::optional<std::uint32_t> spill;

  std::string_view source;  ///< The sender's name.
  std::uint32_t input = 0;  ///< Sources of one name on different inputs are different sources.
  /// Leave it at 0 where batches are not numbered.
  std::uint64_t sequence = 0;
  /// The sender shares its batches among several receivers, so a gap in `sequence` is no loss.
  bool shared = false;

  /// Further columns, for the calibration's selection and corrections.
  const NamedColumn* extra = nullptr;
  std::size_t extra_count = 0;  ///< How many of them there are.
};

/// Why a message held no usable batch.
enum class Malformation : std::uint8_t { unreadable, unequal_columns, too_large };

}  // namespace centmon
