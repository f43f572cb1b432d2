#pragma once

#include <functional>
#include <string>
#include <vector>

namespace centmon {

/// Runs a program without a shell, with `input` on its standard input. Once `give_up` says so, it
/// is killed with all that it has started. Returns what went wrong; empty if nothing did.
std::string run_program(const std::vector<std::string>& command, const std::string& input,
                        const std::function<bool()>& give_up);

}  // namespace centmon
