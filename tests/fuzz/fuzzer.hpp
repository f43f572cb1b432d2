#pragma once

#include <google/protobuf/stubs/logging.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

#include "centmon/core/error.hpp"

/// Each fuzzer defines this. Refusing the input with an `InputError` is right; any other exception,
/// a crash, a hang or a sanitizer's report is a finding.
void take(std::string_view input);

/// For the fuzzers that need a calibration. They run in the project's root.
inline constexpr const char* stored_calibration = "tests/formats/calibration-1.pb";

/// The path of a file that holds `input` until the next call.
inline std::string file_with(std::string_view input) {
  static const int file = ::memfd_create("input", 0);
  if (::ftruncate(file, 0) != 0 ||
      ::pwrite(file, input.data(), input.size(), 0) != std::ssize(input))
    std::abort();
  return "/proc/self/fd/" + std::to_string(file);
}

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
