#pragma once

// What the C interfaces of core and online share. It also lets a C++ program hand its classifier to
// C code: `centmon_classifier handle{classifier};`.

#include <cstddef>
#include <exception>
#include <stdexcept>

#include "centmon/core/c_api.h"
#include "centmon/core/classifier.hpp"

struct centmon_classifier {  // NOLINT(readability-identifier-naming): the name is C's.
  centmon::Classifier classifier;
};

namespace [[gnu::visibility("default")]] centmon {

/// Keeps a message for `centmon_last_error`.
void set_last_error(const char* message) noexcept;

/// Runs `work`, and returns 0, or -1 if it throws.
template <typename Work>
int guarded(Work work) noexcept {
  try {
    work();
    return 0;
  } catch (const std::exception& error) {
    set_last_error(error.what());
    return -1;
  }
}

template <typename Value>
Value* not_null(Value* pointer, const char* name) {
  if (pointer == nullptr) throw std::invalid_argument(std::string(name) + " is NULL");
  return pointer;
}

/// The two have one layout, so the classifier fills C's arrays directly.
inline Result* as_results(centmon_result* results) {
  static_assert(sizeof(Result) == sizeof(centmon_result) &&
                offsetof(Result, centrality_class) == offsetof(centmon_result, centrality_class) &&
                offsetof(Result, status) == offsetof(centmon_result, status));
  return reinterpret_cast<Result*>(results);
}

}  // namespace centmon
