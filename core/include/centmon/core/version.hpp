#pragma once

namespace [[gnu::visibility("default")]] centmon {

/// The library's version, as "major.minor.patch".
const char* version() noexcept;

}  // namespace centmon
