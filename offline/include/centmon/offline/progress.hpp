#pragma once

#include <functional>
#include <string>

namespace [[gnu::visibility("default")]] centmon {

/// Told a line about each step of long work. May be empty.
using Progress = std::function<void(const std::string& step)>;

inline void report(const Progress& progress, const std::string& step) {
  if (progress) progress(step);
}

}  // namespace centmon
