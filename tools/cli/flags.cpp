#include "cli/flags.hpp"

#include <algorithm>
#include <map>

#include "centmon/core/calibration.hpp"

namespace centmon::cli {
namespace {

/// By the libraries' names. Those that are not the flag's own, with underscores, are listed here.
std::map<std::string, std::string>& flags() {
  static std::map<std::string, std::string> all{
      {"beam_energy_gev", "--beam-energy"}, {"calibration", "-c"}, {"columns", "--column"},
      {"decimal_mark", "--decimal"},        {"hole_cm", "--hole"}, {"sigma_nn_mb", "--sigma-nn"}};
  return all;
}

}  // namespace

void learn_flags(const std::vector<Command>& commands) {
  for (const Command& command : commands) {
    for (const Option& option : command.options) {
      const std::size_t dashes = option.names.find("--");
      if (dashes == std::string::npos) continue;
      std::string name = option.names.substr(dashes + 2);
      std::ranges::replace(name, '-', '_');
      flags().emplace(name, option.names.substr(dashes));
    }
  }
}

std::string with_flags(const std::string& message) {
  std::string text = message;
  for (std::size_t open = text.find('`'); open != std::string::npos;
       open = text.find('`', open + 1)) {
    const std::size_t close = text.find('`', open + 1);
    if (close == std::string::npos) break;
    const std::string quoted = text.substr(open + 1, close - open - 1);
    const std::size_t sign = quoted.find(" = ");
    const auto flag = flags().find(quoted.substr(0, sign));
    if (flag == flags().end()) continue;
    text.replace(open, close - open + 1,
                 flag->second + (sign == std::string::npos ? "" : quoted.substr(sign + 2)));
  }
  return text;
}

Calibration with_flags(Calibration calibration) {
  for (std::string& warning : calibration.warnings) warning = with_flags(warning);
  return calibration;
}

}  // namespace centmon::cli
