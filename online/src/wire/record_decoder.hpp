#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "centmon/online/daemon_config.hpp"
#include "centmon/online/event_batch.hpp"

namespace centmon {

/// Reads frames of fixed binary records. It keeps its buffers, so a steady stream allocates
/// nothing.
class RecordDecoder {
 public:
  explicit RecordDecoder(RecordFormat format);

  /// The frame's records, without its header. Nothing if they are not a whole number.
  [[nodiscard]] std::optional<std::string_view> records_of(std::string_view frame) const;

  /// The name of a field whose number in one of `records` is negative or has over 32 bits, or null.
  [[nodiscard]] const char* misfit_field(std::string_view records) const;

  /// Takes from the front of `records` those that share a run and a spill. The columns point into
  /// the decoder.
  EventColumns take(std::string_view& records);

  [[nodiscard]] const RecordFormat& format() const { return format_; }

 private:
  RecordFormat format_;
  std::vector<float> n_hits_;
  std::vector<float> e_sp_;
  std::vector<std::uint64_t> event_id_;
  std::vector<std::uint64_t> time_ns_;
  std::vector<std::uint32_t> trigger_fired_;
  std::vector<std::uint32_t> trigger_accepted_;
  std::vector<std::vector<float>> extra_values_;
  std::vector<NamedColumn> extra_;
};

}  // namespace centmon
