#pragma once

// toml++ 3.3 has undefined behaviour where it asks whether a letter beyond ASCII is a space. It
// never asks that of private-use characters, so the letters pass through it as those.

#include <string>
#include <string_view>

namespace centmon {

/// A configuration's bytes, in any usual encoding, as the text to parse. No-break spaces become
/// spaces.
std::string disguised(std::string bytes);

/// A string or a message of toml++'s, with its own letters again.
std::string undisguised(std::string_view text);

}  // namespace centmon
