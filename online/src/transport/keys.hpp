#pragma once

#include <string>

namespace centmon {

/// The 40 characters of the key in a file from `generate_keys`. Messages never show them.
std::string read_public_key(const std::string& path);

/// Also refuses a file that others can read.
std::string read_secret_key(const std::string& path);

std::string public_key_of(const std::string& secret_key);

}  // namespace centmon
