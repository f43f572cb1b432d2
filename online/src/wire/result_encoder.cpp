#include "wire/result_encoder.hpp"

#include <algorithm>
#include <numeric>

#include "wire/batch_fields.hpp"

namespace centmon {
namespace {

template <typename Value>
const Value* from(const Value* column, std::size_t first) {
  return column != nullptr ? column + first : nullptr;
}

}  // namespace

RawEvents ResultEncoder::part_of(const RawEvents& events, std::size_t first) {
  extra_.assign(events.extra, events.extra + events.extra_count);
  for (NamedColumn& column : extra_) column.values = from(column.values, first);
  return {std::min(part_events, events.size - first),
          from(events.n_hits, first),
          from(events.e_sp, first),
          events.run,
          extra_.data(),
          extra_.size()};
}

void ResultEncoder::write_results(std::size_t size, bool with_pileup) {
  const auto fill = [&](auto* column, const auto& rows, auto member) {
    auto* values = resized(column, size);
    for (std::size_t i = 0; i < size; ++i)
      values[i] = static_cast<std::remove_pointer_t<decltype(values)>>(rows[i].*member);
  };
  fill(message_.mutable_centrality_class(), results_, &Result::centrality_class);
  fill(message_.mutable_centrality(), results_, &Result::centrality);
  fill(message_.mutable_b_mean(), results_, &Result::b_mean);
  fill(message_.mutable_b_sigma(), results_, &Result::b_sigma);
  fill(message_.mutable_b_low(), results_, &Result::b_low);
  fill(message_.mutable_b_high(), results_, &Result::b_high);
  fill(message_.mutable_status(), results_, &Result::status);
  fill(message_.mutable_percentile(), extended_, &Extended::percentile);
  fill(message_.mutable_weight(), extended_, &Extended::weight);
  message_.clear_pileup();
  if (with_pileup) fill(message_.mutable_pileup(), results_, &Result::pileup);
}

void ResultEncoder::write_posteriors(const RawEvents& part, const Accumulator& maker,
                                     bool with_edges) {
  const Classifier& classifier = maker.setup().classifier;
  const std::vector<double>& edges = classifier.posterior_b_edges();
  if (with_edges) {
    for (const double edge : edges) message_.add_posterior_b_edges(static_cast<float>(edge));
  }
  const std::size_t bins = edges.size() - 1;
  float* posteriors = resized(message_.mutable_posterior(), part.size * bins);
  for (std::size_t i = 0; i < part.size; ++i)
    classifier.posterior(part, i, posteriors + i * bins, maker.gains());
}

std::string& ResultEncoder::encode(const EventColumns& batch, const Accumulator& maker,
                                   bool with_posterior) {
  const Classifier& classifier = maker.setup().classifier;
  const Gains gains = maker.gains();
  write_header(batch, message_);
  message_.set_calibration_id(classifier.calibration().id);
  message_.set_gain_n(gains.n);
  message_.set_gain_e(gains.e);
  bytes_.clear();
  for (std::size_t first = 0; first == 0 || first < batch.size; first += part_events) {
    const RawEvents part = part_of(maker.events(), first);
    classifier.classify(part, results_.data(), extended_.data(), gains);
    write_results(part.size, classifier.calibration().pileup.has_value());
    assign(message_.mutable_time_ns(), from(batch.time_ns, first), part.size);
    assign(message_.mutable_event_id(), from(batch.event_id, first), part.size);
    if (batch.event_id == nullptr) {
      std::uint64_t* positions = resized(message_.mutable_event_id(), part.size);
      std::iota(positions, positions + part.size, first);
    }
    message_.clear_posterior_b_edges();
    message_.clear_posterior();
    if (with_posterior && batch.size <= largest_posterior_batch)
      write_posteriors(part, maker, first == 0);
    message_.AppendToString(&bytes_);
    // Growing would hold the bytes twice. Later ids may be longer, and spare pages cost nothing.
    if (first == 0 && batch.size > part_events)
      bytes_.reserve(bytes_.size() * batch.size / part_events + 10 * batch.size);
  }
  return bytes_;
}

}  // namespace centmon
