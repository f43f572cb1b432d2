#pragma once

#include <cstdint>

namespace [[gnu::visibility("default")]] centmon {

/// The numbers are those of `Status` in `results.proto`.
enum class Status : std::uint8_t {
  ok = 0,
  not_finite = 1,      ///< A value is NaN or infinite.
  negative = 2,        ///< A value is below zero.
  outside_model = 3,   ///< No impact parameter gives such an event.
  not_selected = 4,    ///< The calibration's selection leaves it out.
  missing_column = 5,  ///< It came without a column, or the run, that the calibration needs.
};

/// The enumerator's name.
const char* to_string(Status status) noexcept;

}  // namespace centmon
