#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace centmon::cli {

/// Where an option's value goes. A `bool` is a flag, and a vector may be given several times.
using Target =
    std::variant<bool*, int*, std::uint64_t*, double*, std::string*, std::optional<double>*,
                 std::optional<std::uint64_t>*, std::vector<std::string>*>;

struct Option {
  std::string names;  ///< Such as "-o,--output"; without dashes it is positional.
  std::string value;  ///< What the help calls the value.
  Target target;
  std::string help;
  bool required = false;
  std::vector<std::string> choices;
};

/// One command of the program. Commands describe their options as data, so that the parser's heavy
/// header is compiled once, and shell completion can be made from the same description.
struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  /// Returns the exit status. It owns the variables that the options point to.
  std::function<int()> run;

  Command& with(const std::vector<Option>& more) {
    options.insert(options.end(), more.begin(), more.end());
    return *this;
  }
};

/// Runs the command that the arguments name, and turns exceptions into messages and exit statuses.
int run_command_line(const std::vector<Command>& commands, int argc, const char* const* argv);

}  // namespace centmon::cli
