#pragma once

#include <array>
#include <string_view>
#include <utility>

#include "centmon/online/monitor_config.hpp"

namespace centmon {

/// The checks that have limits, in the order in which snapshots list them.
inline constexpr std::array<std::pair<std::string_view, Limit CheckLimits::*>, 10> limit_names{{
    {"no_data", &CheckLimits::no_data},
    {"gain_n", &CheckLimits::gain_n},
    {"gain_e", &CheckLimits::gain_e},
    {"efficiency", &CheckLimits::efficiency},
    {"anchor", &CheckLimits::anchor},
    {"cross_check", &CheckLimits::cross_check},
    {"shape", &CheckLimits::shape},
    {"class_shares", &CheckLimits::class_shares},
    {"outside_model", &CheckLimits::outside_model},
    {"data_loss", &CheckLimits::data_loss},
}};

}  // namespace centmon
