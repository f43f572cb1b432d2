#pragma once

#include <array>
#include <utility>

#include "centmon/online/daemon_config.hpp"

namespace centmon {

/// The keys of [input.records] that name a field. The first two are the observables.
inline constexpr std::array<std::pair<const char*, std::optional<RecordField> RecordFormat::*>, 8>
    record_fields{{
        {"n_hits", &RecordFormat::n_hits},
        {"e_sp", &RecordFormat::e_sp},
        {"run", &RecordFormat::run},
        {"spill", &RecordFormat::spill},
        {"event_id", &RecordFormat::event_id},
        {"time_ns", &RecordFormat::time_ns},
        {"trigger_fired", &RecordFormat::trigger_fired},
        {"trigger_accepted", &RecordFormat::trigger_accepted},
    }};

}  // namespace centmon
