#pragma once

#include <string>
#include <vector>

#include "centmon/online/network.hpp"
#include "cli/command_line.hpp"

namespace centmon::cli {

/// `centmon root bridge`: ROOT's objects in, batches of events out.
struct Bridge {
  std::string from;
  std::string to;
  std::vector<std::string> definitions;
  std::vector<std::string> libraries;
  std::string source = "bridge";
  bool pull = false;
  Keys keys;

  std::vector<Option> options();
  /// Until SIGINT or SIGTERM.
  [[nodiscard]] int run() const;
};

}  // namespace centmon::cli
