#include "wire/event_codec.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "centmon/core/text.hpp"
#include "wire/batch_fields.hpp"

namespace centmon {
namespace {

using Batch = v1::EventBatch;

/// Beyond this many bytes, the time goes into the values and not into the parser.
constexpr std::size_t longest_plain = std::endian::native == std::endian::little ? 16'384 : 0;

/// A place in Protobuf's encoding. Its own reader would cost a small batch as much as all the rest.
struct WireReader {
  enum Type : std::uint8_t { varint, fixed64, delimited, group_start, group_end, fixed32 };

  std::string_view rest;
  bool spoilt = false;

  std::uint64_t number() {
    std::uint64_t value = 0;
    for (unsigned shift = 0; !rest.empty() && shift < 64; shift += 7) {
      const auto byte = static_cast<std::uint8_t>(rest.front());
      rest.remove_prefix(1);
      value |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return value;
    }
    spoilt = true;
    return value;
  }

  std::string_view bytes(std::uint64_t count) {
    spoilt = spoilt || count > rest.size();
    const std::string_view taken = rest.substr(0, count);
    rest.remove_prefix(taken.size());
    return taken;
  }

  /// A tag or a length, which Protobuf takes in five bytes at most.
  std::uint64_t short_number() {
    const std::size_t before = rest.size();
    const std::uint64_t value = number();
    spoilt = spoilt || before - rest.size() > 5;
    return value;
  }
};

/// Protobuf cuts a number down to its field's size without a word. Gives the number of the first
/// such field, or 0. `payload` has been parsed, so it is well-formed.
int misfit_field(std::string_view payload) {
  using enum WireReader::Type;
  WireReader reader{payload};
  for (int depth = 0; !reader.rest.empty();) {
    const std::uint64_t tag = reader.number();
    const auto type = static_cast<WireReader::Type>(tag & 7U);
    const int field = depth == 0 ? static_cast<int>(tag >> 3U) : 0;
    const bool mask =
        field == Batch::kTriggerFiredFieldNumber || field == Batch::kTriggerAcceptedFieldNumber;
    const bool narrow =
        mask || field == Batch::kRunFieldNumber || field == Batch::kSpillFieldNumber;
    if (type == varint && reader.number() > UINT32_MAX && narrow) return field;
    if (type == delimited) {
      for (WireReader packed{reader.bytes(reader.number())}; mask && !packed.rest.empty();) {
        if (packed.number() > UINT32_MAX) return field;
      }
    }
    if (type == fixed32 || type == fixed64) reader.bytes(type == fixed32 ? 4 : 8);
    if (type == group_start || type == group_end) depth += type == group_start ? 1 : -1;
  }
  return 0;
}

constexpr std::uint64_t tag_of(int field, WireReader::Type type) {
  return static_cast<std::uint64_t>(field) << 3U | type;
}

/// False unless `packed` holds the first values of an observable.
bool copy_floats(std::string_view packed, google::protobuf::RepeatedField<float>* column,
                 const float*& view) {
  if (view != nullptr || packed.empty() || packed.size() % sizeof(float) != 0) return false;
  view = static_cast<float*>(
      std::memcpy(resized(column, packed.size() / sizeof(float)), packed.data(), packed.size()));
  return true;
}

}  // namespace

bool EventDecoder::decode_plain(std::string_view payload, EventColumns& columns) {
  using enum WireReader::Type;
  columns.n_hits = columns.e_sp = nullptr;
  columns.sequence = columns.run = 0;
  columns.spill.reset();
  columns.source = {};
  WireReader reader{payload};
  const auto narrow = [&] {
    const std::uint64_t value = reader.number();
    reader.spoilt = reader.spoilt || value > UINT32_MAX;
    return static_cast<std::uint32_t>(value);
  };
  while (!reader.rest.empty()) {
    bool plain = true;
    const std::uint64_t tag = reader.short_number();
    if (tag == tag_of(Batch::kSourceFieldNumber, delimited)) {
      columns.source = reader.bytes(reader.short_number());
      plain = std::ranges::all_of(columns.source, [](unsigned char c) { return c < 0x80; });
    } else if (tag == tag_of(Batch::kSequenceFieldNumber, varint)) {
      columns.sequence = reader.number();
    } else if (tag == tag_of(Batch::kRunFieldNumber, varint)) {
      columns.run = narrow();
    } else if (tag == tag_of(Batch::kSpillFieldNumber, varint)) {
      columns.spill = narrow();
    } else if (tag == tag_of(Batch::kNHitsFieldNumber, delimited)) {
      plain =
          copy_floats(reader.bytes(reader.short_number()), batch_.mutable_n_hits(), columns.n_hits);
    } else if (tag == tag_of(Batch::kESpFieldNumber, delimited)) {
      plain = copy_floats(reader.bytes(reader.short_number()), batch_.mutable_e_sp(), columns.e_sp);
    } else {
      return false;
    }
    if (!plain || reader.spoilt) return false;
  }
  columns.size = static_cast<std::size_t>(batch_.n_hits_size());
  return columns.n_hits != nullptr && columns.e_sp != nullptr &&
         batch_.e_sp_size() == batch_.n_hits_size();
}

EventDecoder::Decoded& EventDecoder::decode(std::string_view payload) {
  EventColumns& c = last_.columns;
  // A stream keeps its form, so the short way is tried only if it would have served the last batch.
  // That one then left the other columns null.
  if (was_plain_ && payload.size() <= longest_plain && decode_plain(payload, c)) {
    last_.malformation.reset();
    last_.has_header = true;
    return last_;
  }
  last_ = decode_any(payload);
  was_plain_ = c.e_sp != nullptr && c.trigger_fired == nullptr && c.trigger_accepted == nullptr &&
               c.event_id == nullptr && c.time_ns == nullptr && c.extra_count == 0;
  return last_;
}

EventDecoder::Decoded EventDecoder::decode_any(std::string_view payload) {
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

}  // namespace centmon
