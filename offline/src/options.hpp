#pragma once

#include <string>

#include "centmon/core/error.hpp"

namespace centmon {

/// Throws `InputError` with the option's name and the rule that it breaks.
inline void require(bool holds, const std::string& option, const std::string& rule) {
  if (!holds) throw InputError(option + " " + rule);
}

}  // namespace centmon
