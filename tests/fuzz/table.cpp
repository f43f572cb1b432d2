// Tables of events and histograms, up to the choice of their bins.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>

#include "centmon/offline/recorded_data.hpp"
#include "fuzzer.hpp"

void take(std::string_view input) {
  static const int file = ::memfd_create("table", 0);
  if (::ftruncate(file, 0) != 0 ||
      ::pwrite(file, input.data(), input.size(), 0) != std::ssize(input))
    std::abort();
  centmon::read_data("/proc/self/fd/" + std::to_string(file), {}, {});
}
