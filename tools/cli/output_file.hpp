#pragma once

#include <string>
#include <vector>

namespace centmon::cli {

/// Throws `InputError` unless `output` can be a file, and is none of `inputs`. Call it before the
/// work, so that a slip of the hand costs neither minutes nor an input.
void check_output(const std::string& output, const std::vector<std::string>& inputs);

}  // namespace centmon::cli
