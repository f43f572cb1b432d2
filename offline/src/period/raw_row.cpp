#include "centmon/offline/raw_row.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "centmon/core/text.hpp"

namespace centmon {
namespace {

/// Where `name` stands in `formula` as a whole word.
std::size_t place_in(const std::string& formula, const std::string& name) {
  const auto in_word = [&](std::size_t at) {
    return at < formula.size() && (std::isalnum(static_cast<unsigned char>(formula[at])) != 0 ||
                                   formula[at] == '_' || formula[at] == '.');
  };
  std::size_t at = formula.find(name);
  while (at != std::string::npos && (in_word(at - 1) || in_word(at + name.size())))
    at = formula.find(name, at + 1);
  return at;
}

}  // namespace

std::unique_ptr<TableReader> open_table(const std::string& path,
                                        const std::vector<std::string>& columns,
                                        TableOptions options) {
  for (const std::string& name : columns) {
    if (name != "n_hits" && name != "e_sp" && name != "run" && name != "b")
      options.columns.try_emplace(name, name);
  }
  // With the second layout, a missing column is reported beside those that there are.
  return std::make_unique<TableReader>(path, std::vector<TableReader::Layout>{columns, {"n_hits"}},
                                       std::move(options));
}

std::string need_for(const std::string& column, const Corrections& corrections) {
  for (const auto& [what, formula] :
       {std::pair("the selection", &corrections.where),
        std::pair("the definition of n_hits", &corrections.define_n_hits),
        std::pair("the definition of e_sp", &corrections.define_e_sp)}) {
    const std::size_t at = place_in(*formula, column);
    if (at != std::string::npos)
      return fmt::format("{} '{}' needs {} at character {}", what, printable(*formula),
                         printable(column), at + 1);
  }
  if (column == "run") return "the gains by run need each event's run";
  if (std::ranges::count(corrections.curves, column, &GainCurve::column) == 0) return "";
  return "a correction needs " + printable(column);
}

}  // namespace centmon
