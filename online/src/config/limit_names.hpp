#pragma once

#include <array>
#include <string_view>
#include <utility>

#include "centmon/online/monitor_config.hpp"

namespace centmon {

/// The checks that have limits, in the order in which snapshots list them.
inline constexpr std::array<std::pair<std::string_view, Limit CheckLimits::*>, 15> limit_names{{
    {"no_data", &CheckLimits::no_data},
    {"judged", &CheckLimits::judged},
    {"missing_signal", &CheckLimits::missing_signal},
    {"out_of_step", &CheckLimits::out_of_step},
    {"gain_n", &CheckLimits::gain_n},
    {"gain_e", &CheckLimits::gain_e},
    {"efficiency", &CheckLimits::efficiency},
    {"anchor", &CheckLimits::anchor},
    {"cross_check", &CheckLimits::cross_check},
    {"shape", &CheckLimits::shape},
    {"pileup", &CheckLimits::pileup},
    {"class_shares", &CheckLimits::class_shares},
    {"outside_model", &CheckLimits::outside_model},
    {"selected_share", &CheckLimits::selected_share},
    {"data_loss", &CheckLimits::data_loss},
}};

}  // namespace centmon
