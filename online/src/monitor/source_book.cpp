#include "monitor/source_book.hpp"

#include <algorithm>

namespace centmon {
namespace {

/// A jump this long is a sender that numbers from somewhere else, not a loss.
constexpr std::uint64_t longest_gap = std::uint64_t{1} << 40U;

}  // namespace

void SourceBook::enter(const EventColumns& batch, Time now, Counters& counters) {
  const std::string_view name = batch.source.substr(0, longest_name);
  const auto is_sender = [&](const Source& s) { return s.input == batch.input && s.name == name; };
  if (last_ >= sources_.size() || !is_sender(sources_[last_])) {
    last_ = static_cast<std::size_t>(std::ranges::find_if(sources_, is_sender) - sources_.begin());
  }
  if (last_ == sources_.size()) {
    if (last_ < most_sources) {
      sources_.emplace_back();
      sequences_.emplace_back();
    } else {
      last_ = static_cast<std::size_t>(std::ranges::min_element(sources_, {}, &Source::last_time) -
                                       sources_.begin());
    }
    sources_[last_] = {.name = std::string(name), .input = batch.input};
    sequences_[last_] = batch.sequence;
  }
  Source& source = sources_[last_];
  std::uint64_t& previous = sequences_[last_];
  if (batch.sequence < previous || batch.sequence - previous > longest_gap) {
    ++counters.source_restarts;
  } else if (batch.sequence > previous) {
    source.batches_lost += batch.sequence - previous - 1;
    counters.batches_lost += batch.sequence - previous - 1;
  }
  previous = batch.sequence;
  ++source.batches_received;
  source.last_time = now;
}

}  // namespace centmon
