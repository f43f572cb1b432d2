#pragma once

#include <array>

#include "centmon/online/snapshot.hpp"

namespace centmon {

/// As JSON has them.
inline const char* name_of(Health health) {
  constexpr std::array names{"no_data", "good", "warning", "bad", "muted"};
  return names.at(static_cast<std::size_t>(health));
}
inline const char* name_of(Level level) { return name_of(static_cast<Health>(level)); }

}  // namespace centmon
