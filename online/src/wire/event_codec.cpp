#include "wire/event_codec.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "centmon/core/text.hpp"

namespace centmon {
namespace {

using google::protobuf::RepeatedField;

template <typename Number>
void assign(RepeatedField<Number>* column, const Number* values, std::size_t size) {
  column->Clear();
  if (values != nullptr) column->Add(values, values + size);
}

template <typename Number>
Number* resized(RepeatedField<Number>* column, std::size_t size) {
  column->Clear();
  column->Reserve(static_cast<int>(size));
  return column->AddNAlreadyReserved(static_cast<int>(size));
}

template <typename Batch>
void write_header(const EventColumns& columns, Batch& batch) {
  if (batch.source() != columns.source) batch.set_source(valid_utf8(columns.source));
  batch.set_sequence(columns.sequence);
  batch.set_run(columns.run);
  batch.clear_spill();
  if (columns.spill) batch.set_spill(*columns.spill);
}

/// Protobuf cuts a number down to its field's size without a word. Gives the number of the first
/// such field, or 0. `payload` has been parsed, so it is well-formed. Protobuf's own reader of the
/// encoding would cost a small batch as much as the parsing did.
int misfit_field(std::string_view payload) {
  enum Type : std::uint8_t { varint, fixed64, delimited, group_start, group_end, fixed32 };
  using Batch = v1::EventBatch;
  std::size_t at = 0;
  const auto next = [&] {
    std::uint64_t value = 0;
    for (unsigned shift = 0; at < payload.size() && shift < 64; shift += 7) {
      const auto byte = static_cast<std::uint8_t>(payload[at++]);
      value |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) break;
    }
    return value;
  };
  for (int depth = 0; at < payload.size();) {
    const std::uint64_t tag = next();
    const auto type = static_cast<Type>(tag & 7U);
    const int field = depth == 0 ? static_cast<int>(tag >> 3U) : 0;
    const bool mask =
        field == Batch::kTriggerFiredFieldNumber || field == Batch::kTriggerAcceptedFieldNumber;
    const bool narrow =
        mask || field == Batch::kRunFieldNumber || field == Batch::kSpillFieldNumber;
    if (type == varint && next() > UINT32_MAX && narrow) return field;
    if (type == delimited) {
      const std::size_t length = std::min<std::uint64_t>(next(), payload.size());
      const std::size_t end = std::min(at + length, payload.size());
      while (mask && at < end) {
        if (next() > UINT32_MAX) return field;
      }
      at = end;
    }
    if (type == fixed32 || type == fixed64) at += type == fixed32 ? 4 : 8;
    if (type == group_start || type == group_end) depth += type == group_start ? 1 : -1;
  }
  return 0;
}

}  // namespace

EventDecoder::Decoded EventDecoder::decode(std::string_view payload) {
  misfit_ = 0;
  if (!batch_.ParseFromArray(payload.data(), static_cast<int>(payload.size()))) {
    return {.malformation = Malformation::unreadable};
  }
  int size = batch_.n_hits_size();
  // The calibration may define its hits from further columns alone.
  if (size == 0 && !batch_.extra().empty()) size = batch_.extra(0).values_size();
  bool equal = true;
  const auto column = [&](const auto& values) {
    equal = equal && (values.empty() || values.size() == size);
    return values.empty() ? nullptr : values.data();
  };
  Decoded decoded{.columns = {.size = static_cast<std::size_t>(size),
                              .n_hits = column(batch_.n_hits()),
                              .e_sp = column(batch_.e_sp()),
                              .trigger_fired = column(batch_.trigger_fired()),
                              .trigger_accepted = column(batch_.trigger_accepted()),
                              .event_id = column(batch_.event_id()),
                              .time_ns = column(batch_.time_ns()),
                              .run = batch_.run(),
                              .source = batch_.source(),
                              .sequence = batch_.sequence()},
                  .has_header = true};
  if (batch_.has_spill()) decoded.columns.spill = batch_.spill();
  extra_.clear();
  for (const v1::Column& further : batch_.extra())
    extra_.push_back({further.name(), column(further.values())});
  decoded.columns.extra = extra_.data();
  decoded.columns.extra_count = extra_.size();
  if (!equal) decoded.malformation = Malformation::unequal_columns;
  if (decoded.columns.size > largest_batch || extra_.size() > most_extra_columns) {
    decoded.malformation = Malformation::too_large;
  } else if (repeated_name() != nullptr) {
    decoded.malformation = Malformation::unequal_columns;
  }
  misfit_ = misfit_field(payload);
  static const google::protobuf::Reflection& reflection = *v1::EventBatch::GetReflection();
  const google::protobuf::UnknownFieldSet& unknown = reflection.GetUnknownFields(batch_);
  for (int i = 0; i < unknown.field_count(); ++i) {
    // Other kinds of message parse as a batch too, but with our fields' numbers on other types.
    if (v1::EventBatch::descriptor()->FindFieldByNumber(unknown.field(i).number()) == nullptr)
      continue;
    misfit_ = unknown.field(i).number();
    decoded.has_header = size > 0;
  }
  if (misfit_ != 0) decoded.malformation = Malformation::unreadable;
  return decoded;
}

const std::string_view* EventDecoder::repeated_name() const {
  for (auto it = extra_.begin(); it != extra_.end(); ++it) {
    if (std::ranges::find(extra_.begin(), it, it->name, &NamedColumn::name) != it) return &it->name;
  }
  return nullptr;
}

std::string EventDecoder::explain(Malformation malformation) const {
  if (malformation == Malformation::unreadable) {
    const auto* field = v1::EventBatch::descriptor()->FindFieldByNumber(misfit_);
    if (field == nullptr) return "the payload is not an EventBatch";
    return fmt::format("the payload is not an EventBatch: its {} does not fit that field, a {}",
                       std::string(field->name()), std::string(field->type_name()));
  }
  if (extra_.size() > most_extra_columns) {
    return fmt::format("the batch has {} further columns, and the limit is {}", extra_.size(),
                       most_extra_columns);
  }
  if (malformation == Malformation::too_large) {
    return fmt::format("the batch has {} events, and the limit is {}", batch_.n_hits_size(),
                       largest_batch);
  }
  if (const std::string_view* name = repeated_name()) {
    return fmt::format("source '{}' sent two columns named '{}'", printable(batch_.source()),
                       printable(*name));
  }
  std::string further;
  for (const v1::Column& column : batch_.extra())
    further += fmt::format(", {} {}", column.values_size(), printable(column.name()));
  return fmt::format(
      "source '{}' sent unequal columns: {} n_hits, {} e_sp, {} event_id, {} time_ns, {} "
      "trigger_fired, {} trigger_accepted{}",
      printable(batch_.source()), batch_.n_hits_size(), batch_.e_sp_size(), batch_.event_id_size(),
      batch_.time_ns_size(), batch_.trigger_fired_size(), batch_.trigger_accepted_size(), further);
}

std::string_view EventEncoder::encode(const EventColumns& columns) {
  write_header(columns, batch_);
  assign(batch_.mutable_n_hits(), columns.n_hits, columns.size);
  assign(batch_.mutable_e_sp(), columns.e_sp, columns.size);
  assign(batch_.mutable_event_id(), columns.event_id, columns.size);
  assign(batch_.mutable_time_ns(), columns.time_ns, columns.size);
  assign(batch_.mutable_trigger_fired(), columns.trigger_fired, columns.size);
  assign(batch_.mutable_trigger_accepted(), columns.trigger_accepted, columns.size);
  batch_.clear_extra();
  for (std::size_t c = 0; c < columns.extra_count; ++c) {
    v1::Column& column = *batch_.add_extra();
    column.set_name(valid_utf8(columns.extra[c].name));
    assign(column.mutable_values(), columns.extra[c].values, columns.size);
  }
  batch_.SerializeToString(&bytes_);
  return bytes_;
}

std::string_view ResultEncoder::encode(const EventColumns& events, const Result* results,
                                       const Extended* extended, const Accumulator& maker,
                                       bool with_posterior) {
  const Classifier& classifier = maker.setup().classifier;
  const Gains gains = maker.gains();
  const std::size_t size = events.size;
  write_header(events, batch_);
  batch_.set_calibration_id(classifier.calibration().id);
  batch_.set_gain_n(gains.n);
  batch_.set_gain_e(gains.e);
  assign(batch_.mutable_time_ns(), events.time_ns, size);
  assign(batch_.mutable_event_id(), events.event_id, size);
  if (events.event_id == nullptr) {
    std::uint64_t* positions = resized(batch_.mutable_event_id(), size);
    std::iota(positions, positions + size, 0);
  }
  const auto fill = [&](auto* column, auto member) {
    auto* values = resized(column, size);
    for (std::size_t i = 0; i < size; ++i)
      values[i] = static_cast<std::remove_pointer_t<decltype(values)>>(results[i].*member);
  };
  fill(batch_.mutable_centrality_class(), &Result::centrality_class);
  fill(batch_.mutable_centrality(), &Result::centrality);
  fill(batch_.mutable_b_mean(), &Result::b_mean);
  fill(batch_.mutable_b_sigma(), &Result::b_sigma);
  fill(batch_.mutable_b_low(), &Result::b_low);
  fill(batch_.mutable_b_high(), &Result::b_high);
  fill(batch_.mutable_status(), &Result::status);
  batch_.clear_pileup();
  if (classifier.calibration().pileup) fill(batch_.mutable_pileup(), &Result::pileup);
  std::ranges::transform(extended, extended + size, resized(batch_.mutable_percentile(), size),
                         &Extended::percentile);
  std::ranges::transform(extended, extended + size, resized(batch_.mutable_weight(), size),
                         &Extended::weight);

  batch_.clear_posterior_b_edges();
  batch_.clear_posterior();
  if (with_posterior && size <= largest_posterior_batch) {
    const std::vector<double>& edges = classifier.posterior_b_edges();
    for (const double edge : edges) batch_.add_posterior_b_edges(static_cast<float>(edge));
    const std::size_t bins = edges.size() - 1;
    float* posteriors = resized(batch_.mutable_posterior(), size * bins);
    for (std::size_t i = 0; i < size; ++i)
      classifier.posterior(maker.events(), i, posteriors + i * bins, gains);
  }
  batch_.SerializeToString(&bytes_);
  return bytes_;
}

}  // namespace centmon
