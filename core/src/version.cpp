#include "centmon/core/version.hpp"

namespace centmon {

const char* version() noexcept { return CENTMON_VERSION; }

}  // namespace centmon
