#pragma once

namespace [[gnu::visibility("default")]] centmon {

/// Seconds on a clock that never goes back. The monitor reads no clock: its caller gives the time.
using Time = double;

/// Seconds since 1970. It is set from the wall clock once, so a later jump of that does not reach
/// it.
Time steady_unix_time();

}  // namespace centmon
