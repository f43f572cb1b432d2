#include "config/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <sstream>

#include "centmon/core/error.hpp"
#include "centmon/core/text.hpp"
#include "config/toml_text.hpp"

namespace centmon {

const toml::node* ConfigTable::find(const std::string& key) {
  asked_.insert(key);
  return table_ != nullptr ? table_->get(key) : nullptr;
}

void ConfigTable::refuse(const std::string& key, const toml::node& node,
                         const std::string& reason) const {
  std::ostringstream value;
  // To lay out a list with a number under 1, toml++ casts a negative logarithm to a size.
  if (node.is_value() || (node.is_array() && node.is_homogeneous(toml::node_type::string))) {
    value << toml::toml_formatter(node, toml::format_flags::relaxed_float_precision |
                                            toml::format_flags::allow_unicode_strings);
  } else {
    value << "[...]";
  }
  throw InputError(fmt::format("line {}: {}{}{}: {}", node.source().begin.line, prefix_,
                               printable(key),
                               node.is_table() ? "" : " = " + printable(value.str()), reason));
}

void ConfigTable::refuse_missing(const std::string& key) const {
  throw InputError(fmt::format("line {}: {}{} is missing",
                               table_ != nullptr ? table_->source().begin.line : 1, prefix_, key));
}

bool ConfigTable::read(const std::string& key, std::string& value) {
  const toml::node* node = find(key);
  if (node == nullptr) return false;
  if (!node->is_string()) refuse(key, *node, "must be text in quotes");
  value = undisguised(node->as_string()->get());
  return true;
}

bool ConfigTable::read(const std::string& key, std::vector<std::string>& value) {
  const toml::node* node = find(key);
  if (node == nullptr) return false;
  const toml::array* list = node->as_array();
  if (list == nullptr || (!list->empty() && !list->is_homogeneous(toml::node_type::string))) {
    refuse(key, *node, R"(must be a list of texts, such as ["a", "b"])");
  }
  value.clear();
  for (const toml::node& item : *list) value.push_back(undisguised(item.as_string()->get()));
  return true;
}

bool ConfigTable::read(const std::string& key, bool& value) {
  const toml::node* node = find(key);
  if (node == nullptr) return false;
  if (!node->is_boolean()) refuse(key, *node, "must be true or false");
  value = node->as_boolean()->get();
  return true;
}

bool ConfigTable::read(const std::string& key, double& value) {
  const toml::node* node = find(key);
  if (node == nullptr) return false;
  if (!node->is_number()) refuse(key, *node, "must be a number");
  value = node->value_or(std::numeric_limits<double>::quiet_NaN());
  return true;
}

bool ConfigTable::read(const std::string& key, std::uint64_t& value) {
  const toml::node* node = find(key);
  if (node == nullptr) return false;
  const std::int64_t number = node->is_number() ? node->value_or(std::int64_t{-1}) : -1;
  if (number < 0) refuse(key, *node, "must be a whole number, 0 or more");
  value = static_cast<std::uint64_t>(number);
  return true;
}

bool ConfigTable::read(const std::string& key, int& value) {
  std::uint64_t number = 0;
  if (!read(key, number)) return false;
  if (number > std::numeric_limits<int>::max()) refuse(key, *find(key), "is too large");
  value = static_cast<int>(number);
  return true;
}

std::optional<std::size_t> ConfigTable::choice(const std::string& key,
                                               const std::vector<std::string>& choices) {
  std::string text;
  if (!read(key, text)) return std::nullopt;
  const auto found = std::ranges::find(choices, text);
  if (found == choices.end())
    refuse(key, *find(key), fmt::format("must be one of {}", fmt::join(choices, ", ")));
  return static_cast<std::size_t>(found - choices.begin());
}

ConfigTable ConfigTable::table(const std::string& key) {
  const toml::node* node = find(key);
  if (node != nullptr && !node->is_table())
    refuse(key, *node, fmt::format("must be a table, as under [{}{}]", prefix_, key));
  return {node != nullptr ? node->as_table() : nullptr, prefix_ + key + "."};
}

std::vector<ConfigTable> ConfigTable::tables(const std::string& key) {
  const toml::node* node = find(key);
  if (node == nullptr) return {};
  const toml::array* list = node->as_array();
  if (list == nullptr || (!list->empty() && !list->is_array_of_tables())) {
    refuse(key, *node, fmt::format("must be a list of tables, each under [[{}{}]]", prefix_, key));
  }
  std::vector<ConfigTable> result;
  for (const toml::node& item : *list) result.emplace_back(item.as_table(), prefix_ + key + ".");
  return result;
}

std::vector<std::string> ConfigTable::keys() const {
  std::vector<std::string> all;
  if (table_ == nullptr) return all;
  for (const auto& [key, node] : *table_) all.emplace_back(key.str());
  return all;
}

void ConfigTable::finish() const {
  if (table_ == nullptr) return;
  for (const auto& [key, node] : *table_) {
    if (asked_.contains(std::string(key))) continue;
    refuse(std::string(key), node,
           fmt::format("there is no such key; those here are {}", fmt::join(asked_, ", ")));
  }
}

}  // namespace centmon
