#include "table/conversion.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "centmon/core/error.hpp"
#include "centmon/core/text.hpp"
#include "table/fields.hpp"

namespace centmon {

Conversion Conversion::parse(const std::string& json, const std::string& file) try {
  const auto said = nlohmann::json::parse(json);
  Conversion conversion;
  for (const auto& column : said.at("columns"))
    conversion.columns.push_back({column.at("name"), column.at("leaf"), column.at("unit")});
  said.at("leaves").get_to(conversion.leaves);
  said.at("unusable").get_to(conversion.unusable);
  said.at("ambiguous").get_to(conversion.ambiguous);
  said.at("axis_titles").get_to(conversion.axis_titles);
  return conversion;
} catch (const nlohmann::json::exception&) {
  throw InputError(fmt::format(
      "{}: Python printed '{}' in place of the table; name another one in CENTMON_PYTHON", file,
      printable(json)));
}

std::string Conversion::list(const std::string& wanted) const {
  constexpr std::size_t most = 200;
  std::vector<std::string> shown = leaves;
  if (shown.size() > most) {
    const std::string word = lower_case(wanted);
    const auto shared_triples = [&](const std::string& leaf) {
      const std::string lower = lower_case(leaf);
      int count = 0;
      for (std::size_t i = 0; i + 3 <= word.size(); ++i)
        count += lower.find(word.substr(i, 3)) != std::string::npos ? 1 : 0;
      return count;
    };
    std::ranges::stable_sort(shown, std::greater{}, shared_triples);
    shown.resize(most);
    shown.push_back(fmt::format("and {} more", leaves.size() - most));
  }
  std::ranges::transform(shown, shown.begin(), printable);
  return shown.empty() ? "none" : fmt::format("{}", fmt::join(shown, ", "));
}

}  // namespace centmon
