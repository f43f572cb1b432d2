#pragma once

#include <string>
#include <string_view>

#include "centmon/online/wire.hpp"
#include "centmon/v1/monitoring.pb.h"

namespace centmon {

/// Throws `InputError` unless `payload` is a snapshot whose histograms fit their axes.
v1::Snapshot parse_snapshot(std::string_view payload);

/// The mutes alone, as a `Snapshot` with nothing else in it.
std::string serialize_mutes(const std::vector<Mute>& mutes);
std::vector<Mute> parse_mutes(std::string_view payload);

/// The last window with a verdict: in a pause, not the last window.
const v1::Period& judged_period(const v1::Snapshot& snapshot);

/// Each class's events in the period's histograms, which are the selected ones.
std::vector<std::uint64_t> selected_class_counts(const v1::Period& period);

const v1::Period& period_of(const v1::Snapshot& snapshot, PeriodChoice period);

/// Null if there is none of that name.
const v1::Histogram* find_histogram(const v1::Period& period, std::string_view name);

/// The entries along an axis: its bins, and the overflow if it has one.
int entries_of(const v1::Axis& axis);

/// An enumerator as users see it: LEVEL_NO_DATA is "no_data".
std::string plain_name(const google::protobuf::EnumValueDescriptor& value);
std::string plain_name(v1::Check::Level level);
std::string plain_name(v1::Refit::State state);

}  // namespace centmon
