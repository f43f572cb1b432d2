#pragma once

// ROOT files are read and written by centmon's Python package, through uproot, so that no ROOT is
// needed. The variable CENTMON_PYTHON names the interpreter; by default it is the one that imported
// the package, or else python3.

#include <string>
#include <vector>

namespace [[gnu::visibility("default")]] centmon {

/// Whether `path` is "FILE.root" or "FILE.root:NAME".
bool is_root_path(const std::string& path);

/// Runs the package's ROOT tool with the arguments, and returns its exit status. Throws
/// `InputError`, which says how to install it, if the package is absent.
int run_root_tool(const std::vector<std::string>& arguments);

}  // namespace centmon
