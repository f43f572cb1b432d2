#include "cli/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdio>

#include "centmon/core/error.hpp"
#include "cli/flags.hpp"

namespace centmon::cli {

void note(const std::string& line) {
  static_cast<void>(std::fputs((with_flags(line) + '\n').c_str(), stderr));
}

std::vector<double> number_list(const std::string& text, const std::string& option) {
  std::vector<double> numbers;
  for (std::size_t at = 0; at <= text.size();) {
    const std::size_t end = std::min(text.find(',', at), text.size());
    at = std::min(text.find_first_not_of(' ', at), end);
    double number = 0;
    const auto parsed = std::from_chars(text.data() + at, text.data() + end, number);
    if (parsed.ec != std::errc{} || parsed.ptr != text.data() + end || !std::isfinite(number)) {
      throw InputError(
          fmt::format("{} {}: '{}' is not a number", option, text, text.substr(at, end - at)));
    }
    numbers.push_back(number);
    at = end + 1;
  }
  return numbers;
}

Estimate estimate_from(const std::string& text, const std::string& option) {
  const std::vector<double> numbers = number_list(text, option);
  if (numbers.size() > 2)
    throw InputError(fmt::format("{} {}: give VALUE or VALUE,ERROR", option, text));
  return {.value = numbers.front(), .error = numbers.size() == 2 ? numbers.back() : 0};
}

std::map<std::string, std::string> assignments(const std::vector<std::string>& items,
                                               const std::vector<std::string>& keys,
                                               const std::string& option) {
  std::map<std::string, std::string> result;
  for (const std::string& item : items) {
    const std::size_t equals = item.find('=');
    const std::string key = item.substr(0, equals);
    if (equals == std::string::npos || std::ranges::find(keys, key) == keys.end()) {
      throw InputError(fmt::format("{} {}: give KEY=VALUE, where KEY is one of {}", option, item,
                                   fmt::join(keys, ", ")));
    }
    result[key] = item.substr(equals + 1);
  }
  return result;
}

std::optional<std::uint32_t> run_number(std::optional<std::uint64_t> given) {
  if (given > UINT32_MAX) throw InputError(fmt::format("--run must be at most {}", UINT32_MAX));
  return given ? std::optional(static_cast<std::uint32_t>(*given)) : std::nullopt;
}

std::vector<Option> TableArguments::options() {
  return {
      {"--column", "OURS=THEIRS", &columns,
       "A column's name in your files, as in n_hits=refMult; with no header, its number from 1"},
      {"--decimal",
       "MARK",
       &decimal,
       "The decimal mark, if the file does not show it",
       false,
       {".", ","}}};
}

TableOptions TableArguments::parsed() const {
  std::vector<std::string> keys{
      "n_hits", "e_sp",    "b",         "n_part",   "n_coll",        "weight",
      "run",    "spill",   "triggered", "event_id", "trigger_fired", "trigger_accepted",
      "low",    "high",    "x_low",     "x_high",   "y_low",         "y_high",
      "count",  "density", "sumw2",     "error"};
  keys.insert(keys.end(), further_columns.begin(), further_columns.end());
  TableOptions table{.columns = assignments(columns, keys, "--column"), .progress = note};
  if (!decimal.empty()) table.decimal_mark = decimal.front();
  return table;
}

Option calibration_option(std::string* path, bool required) {
  return {"-c,--calibration", "CAL.pb", path, "The calibration", required};
}

Option report_option(std::string* path) {
  return {"--report", "FILE.html", path, "Write the figures and tables as one web page"};
}

// NOLINTNEXTLINE(readability-non-const-parameter): the option writes to it.
Option json_option(bool* json) { return {"--json", "", json, "Print JSON"}; }

}  // namespace centmon::cli
