#include "wire/record_decoder.hpp"

#include <array>
#include <bit>
#include <type_traits>
#include <utility>

#include "wire/event_codec.hpp"

namespace centmon {
namespace {

using Type = RecordField::Type;

std::uint64_t bits_of(const char* record, const RecordField& field, bool big_endian) {
  std::uint64_t bits = 0;
  const std::size_t size = field.size();
  for (std::size_t i = 0; i < size; ++i) {
    bits = bits << 8U |
           static_cast<unsigned char>(record[field.offset + (big_endian ? i : size - 1 - i)]);
  }
  return bits;
}

double value_of(std::uint64_t bits, const RecordField& field) {
  if (field.type == Type::f32) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  if (field.type == Type::f64) return std::bit_cast<double>(bits);
  if (field.type <= Type::u64) return static_cast<double>(bits);
  const std::size_t spare = 64 - 8 * field.size();
  return static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare);
}

}  // namespace

std::size_t RecordField::size() const {
  constexpr std::array<std::size_t, 10> sizes{1, 2, 4, 8, 1, 2, 4, 8, 4, 8};
  return sizes.at(static_cast<std::size_t>(type));
}

RecordDecoder::RecordDecoder(RecordFormat format)
    : format_(std::move(format)),
      extra_values_(format_.extra.size()),
      extra_(format_.extra.size()) {}

std::optional<std::string_view> RecordDecoder::records_of(std::string_view frame) const {
  if (frame.size() < format_.header || (frame.size() - format_.header) % format_.size != 0)
    return std::nullopt;
  return frame.substr(format_.header);
}

const char* RecordDecoder::misfit_field(std::string_view records) const {
  for (const auto& [name, field] : {std::pair{"run", format_.run}, {"spill", format_.spill}}) {
    if (!field || field->type <= Type::u32) continue;
    for (std::size_t at = 0; at < records.size(); at += format_.size) {
      const double value = value_of(bits_of(&records[at], *field, format_.big_endian), *field);
      if (value < 0 || value > UINT32_MAX) return name;
    }
  }
  return nullptr;
}

EventColumns RecordDecoder::take(std::string_view& records) {
  const auto bits = [&](std::size_t i, const std::optional<RecordField>& field) {
    return field ? bits_of(records.data() + i * format_.size, *field, format_.big_endian) : 0;
  };
  const std::size_t most = std::min(records.size() / format_.size, largest_batch);
  std::size_t count = 1;
  while (count < most && bits(count, format_.run) == bits(0, format_.run) &&
         bits(count, format_.spill) == bits(0, format_.spill)) {
    ++count;
  }
  const auto column = [&]<typename Number>(
                          std::vector<Number>& values,
                          const std::optional<RecordField>& field) -> const Number* {
    if (!field) return nullptr;
    values.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      if constexpr (std::is_floating_point_v<Number>) {
        values[i] = static_cast<Number>(field->scale * value_of(bits(i, field), *field));
      } else {
        values[i] = static_cast<Number>(bits(i, field));
      }
    }
    return values.data();
  };
  EventColumns columns{.size = count,
                       .n_hits = column(n_hits_, format_.n_hits),
                       .e_sp = column(e_sp_, format_.e_sp),
                       .trigger_fired = column(trigger_fired_, format_.trigger_fired),
                       .trigger_accepted = column(trigger_accepted_, format_.trigger_accepted),
                       .event_id = column(event_id_, format_.event_id),
                       .time_ns = column(time_ns_, format_.time_ns),
                       .run = static_cast<std::uint32_t>(bits(0, format_.run))};
  if (format_.spill) columns.spill = static_cast<std::uint32_t>(bits(0, format_.spill));
  for (std::size_t c = 0; c < extra_.size(); ++c)
    extra_[c] = {format_.extra[c].first, column(extra_values_[c], format_.extra[c].second)};
  columns.extra = extra_.data();
  columns.extra_count = extra_.size();
  records.remove_prefix(count * format_.size);
  return columns;
}

}  // namespace centmon
