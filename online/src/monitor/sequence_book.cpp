#include "monitor/sequence_book.hpp"

#include <algorithm>
#include <cstring>
#include <span>
#include <utility>

#include "centmon/core/wide_vectors.hpp"

namespace centmon {
namespace {

/// A jump this long is a sender that numbers from somewhere else, not a loss.
constexpr std::uint64_t longest_gap = std::uint64_t{1} << 40U;
constexpr double duplicate_seconds = 5;
constexpr double series_seconds = 30;

/// The sum of the words, each times an odd number of its own, so that any one change shows. It only
/// has to tell apart batches with one sequence number, and costs far less than a proper hash.
CENTMON_WIDE_VECTORS std::uint32_t digest_of(const void* column, std::size_t bytes) {
  std::uint32_t sum = 0;
  std::uint32_t factor = 1;
  for (std::size_t i = 0; i < bytes / 4; ++i) {
    std::uint32_t word = 0;
    std::memcpy(&word, static_cast<const char*>(column) + 4 * i, 4);
    sum += (word ^ word >> 15U) * (factor += 2 * 0x9E3779B9U);
  }
  return sum;
}

std::uint32_t digest_of(const EventColumns& batch) {
  auto digest = static_cast<std::uint32_t>(batch.size);
  const auto mix = [&](std::uint32_t word) { digest = digest * 0x01000193U + word; };
  const auto add = [&](const auto*... columns) {
    ((columns != nullptr ? mix(digest_of(columns, batch.size * sizeof *columns)) : void()), ...);
  };
  mix(batch.run);
  mix(batch.spill.value_or(UINT32_MAX));
  add(batch.n_hits, batch.e_sp, batch.trigger_fired, batch.trigger_accepted, batch.event_id,
      batch.time_ns);
  for (std::size_t c = 0; c < batch.extra_count; ++c) add(batch.extra[c].values);
  return digest;
}

}  // namespace

bool SequenceBook::is_duplicate(const EventColumns& batch, Time now) {
  if (batch.sequence == 0) {
    ++life_;
    return false;
  }
  const Seen own{batch.sequence, digest_of(batch), life_, now};
  const Seen before = std::exchange(seen_[batch.sequence % seen_.size()], own);
  return before.sequence == own.sequence && before.digest == own.digest &&
         before.life == own.life && now - before.time <= duplicate_seconds;
}

void SequenceBook::open(std::uint64_t sequence, Time now) {
  current_ = count_ < series_.size()
                 ? count_++
                 : static_cast<std::size_t>(std::ranges::min_element(series_, {}, &Series::time) -
                                            series_.begin());
  series_[current_] = {.last = sequence, .time = now};
}

SequenceBook::Step SequenceBook::follow(std::uint64_t sequence, Time now) {
  Series& current = series_[current_];
  if (count_ > 0 && (sequence == current.last + 1 || (sequence == 0 && current.last == 0))) {
    current = {.last = sequence, .time = now};
    return Step::onward;
  }
  // The series that this number is nearest above.
  Series* before = nullptr;
  for (Series& series : std::span(series_).first(count_)) {
    const bool recent = &series == &current || now - series.time <= series_seconds;
    if (recent && series.last < sequence && (before == nullptr || series.last > before->last))
      before = &series;
  }
  if (before != nullptr && before->last + 1 == sequence) {
    lost_ -= before->gap_after;
    *before = {.last = sequence, .time = now};
    current_ = static_cast<std::size_t>(before - series_.data());
    interleaved_ = now;
    return Step::interleaved;
  }
  if (count_ > 0 && current.last < sequence && now - interleaved_ > series_seconds)
    before = &current;
  const bool repeats = count_ == 0 || sequence == current.last;
  // A series that a gap has already continued is over: a number above it is a restart's.
  const bool gap = !repeats && before != nullptr && sequence - before->last <= longest_gap &&
                   (before == &current || !before->continued);
  if (gap) {
    lost_ += before->gap_after = sequence - before->last - 1;
    before->continued = true;
  }
  open(sequence, now);
  return gap || repeats ? Step::onward : Step::restart;
}

std::uint64_t SequenceBook::take_lost() {
  for (Series& series : series_) series.gap_after = 0;
  return std::exchange(lost_, 0);
}

}  // namespace centmon
