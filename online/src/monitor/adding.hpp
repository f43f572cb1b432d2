#pragma once

// Adding sums, and which may be added.

#include <optional>
#include <string>

#include "centmon/online/slice.hpp"

namespace centmon {

inline void add_to(std::optional<Sums>& sums, const Sums& more) {
  if (sums) {
    *sums += more;
  } else {
    sums = more;
  }
}

/// Throws the `InputError` for sums of two different selected triggers.
[[noreturn]] void refuse_selections(const std::string& ours, const std::string& theirs);

/// Whether two setups put the same events into the same bins, so that their sums can be added.
bool same_sums(const Setup& a, const Setup& b);

}  // namespace centmon
