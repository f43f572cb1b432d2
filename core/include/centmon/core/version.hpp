#pragma once

namespace centmon {

/// The library's version, as "major.minor.patch".
const char* version() noexcept;

}  // namespace centmon
