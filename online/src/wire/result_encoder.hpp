#pragma once

#include <string>
#include <vector>

#include "centmon/online/accumulator.hpp"
#include "centmon/v1/results.pb.h"

namespace centmon {

/// Classifies a batch, and writes its `ResultBatch`.
///
/// It works on a part of the batch at a time, so that only the message is as large as the batch.
/// The parts are written one after another, which Protobuf reads as one message with joined
/// columns.
class ResultEncoder {
 public:
  /// A posterior is 512 bytes, so larger batches get none.
  static constexpr std::size_t largest_posterior_batch = 65'536;

  /// `batch` is the last that `maker` has counted. The bytes are the caller's until the next call.
  std::string& encode(const EventColumns& batch, const Accumulator& maker, bool with_posterior);

 private:
  static constexpr std::size_t part_events = 2048;

  RawEvents part_of(const RawEvents& events, std::size_t first);
  void write_results(std::size_t size, bool with_pileup);
  void write_posteriors(const RawEvents& part, const Accumulator& maker, bool with_edges);

  std::vector<NamedColumn> extra_;
  std::vector<Result> results_ = std::vector<Result>(part_events);
  std::vector<Extended> extended_ = std::vector<Extended>(part_events);
  v1::ResultBatch message_;
  std::string bytes_;
};

}  // namespace centmon
