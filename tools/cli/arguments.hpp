#pragma once

#include <map>
#include <string>
#include <vector>

#include "centmon/core/likelihood_fit.hpp"
#include "centmon/offline/table.hpp"
#include "cli/command_line.hpp"

namespace centmon::cli {

/// Writes a line of progress, or a warning, to standard error.
void note(const std::string& line);

/// "1,2.5,4". Throws `InputError`, naming `option`, for anything else.
std::vector<double> number_list(const std::string& text, const std::string& option);

/// "VALUE" or "VALUE,ERROR".
Estimate estimate_from(const std::string& text, const std::string& option);

/// Items of the form KEY=VALUE, where KEY is one of `keys`.
std::map<std::string, std::string> assignments(const std::vector<std::string>& items,
                                               const std::vector<std::string>& keys,
                                               const std::string& option);

/// Throws `InputError` if the value of `--run` is too large for one.
std::optional<std::uint32_t> run_number(std::optional<std::uint64_t> given);

/// The options of every command that reads a table.
struct TableArguments {
  std::vector<std::string> columns;
  std::string decimal;
  /// Names beside the usual ones that `--column` may give, such as those in a formula.
  std::vector<std::string> further_columns;

  std::vector<Option> options();
  [[nodiscard]] TableOptions parsed() const;
};

Option calibration_option(std::string* path, bool required = true);
Option json_option(bool* json);
Option report_option(std::string* path);

}  // namespace centmon::cli
