#pragma once

#include <google/protobuf/stubs/logging.h>

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "centmon/core/error.hpp"

/// Each fuzzer defines this. Refusing the input with an `InputError` is right; any other exception,
/// a crash, a hang or a sanitizer's report is a finding.
void take(std::string_view input);

// libFuzzer's entry point.
// NOLINTNEXTLINE(readability-identifier-naming, misc-definitions-in-headers)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const google::protobuf::LogSilencer quiet;
  try {
    take({reinterpret_cast<const char*>(data), size});
  } catch (const centmon::InputError&) {
    return 0;
  }
  return 0;
}
