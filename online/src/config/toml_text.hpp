#pragma once

#include <string>

namespace centmon {

/// A configuration's bytes as UTF-8 that is safe to parse. Outside strings and comments a no-break
/// space becomes a space, and any other letter beyond ASCII an `InputError`: TOML has none there,
/// and toml++ 3.3 has undefined behaviour on them.
std::string toml_text(std::string bytes);

}  // namespace centmon
