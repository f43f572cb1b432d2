#pragma once

// Filling the fields that `EventBatch` and `ResultBatch` have alike.

#include <google/protobuf/repeated_field.h>

#include "centmon/core/text.hpp"
#include "centmon/online/event_batch.hpp"

namespace centmon {

template <typename Number>
void assign(google::protobuf::RepeatedField<Number>* column, const Number* values,
            std::size_t size) {
  column->Clear();
  if (values != nullptr) column->Add(values, values + size);
}

template <typename Number>
Number* resized(google::protobuf::RepeatedField<Number>* column, std::size_t size) {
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

}  // namespace centmon
