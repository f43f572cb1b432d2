#pragma once

#include <cstddef>

namespace centmon::test {

/// How often this thread has called `operator new`.
std::size_t allocations();

}  // namespace centmon::test
