#pragma once

#include <stdexcept>

namespace [[gnu::visibility("default")]] centmon {

/// A file, an option or a setting cannot be used. The message names which, and why.
/// Here and in warnings, an option stands in backquotes, as `anchor` or `method = adaptive`.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A fit found no minimum.
class FitError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace centmon
