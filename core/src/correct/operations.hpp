#pragma once

#include <span>
#include <string_view>

#include "correct/formula.hpp"

namespace centmon {

struct NamedOperation {
  std::string_view name;
  Formula::Operation operation;
  /// Of a function, its number of arguments. Of an operator, how tightly it binds.
  std::size_t rank;
};

/// A name that begins another comes after it.
std::span<const NamedOperation> binary_operators();
std::span<const NamedOperation> prefix_operators();
std::span<const NamedOperation> functions();

}  // namespace centmon
