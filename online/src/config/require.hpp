#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

#include "centmon/core/error.hpp"
#include "centmon/core/text.hpp"

namespace centmon {

/// Throws an `InputError` that names a setting's key, its value and the rule that it breaks.
template <typename Value>
void require(bool holds, std::string_view key, const Value& value, std::string_view rule) {
  if (!holds) throw InputError(fmt::format("{} = {}: {}", key, value, rule));
}

inline std::string in_quotes(const std::string& text) { return '"' + printable(text) + '"'; }

}  // namespace centmon
