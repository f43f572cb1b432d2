#pragma once

#include <toml++/toml.h>

#include <optional>
#include <set>
#include <string>
#include <vector>

namespace centmon {

/// A table of a TOML file. It remembers which keys were asked for, so that it can report the
/// others. Errors are `InputError`s that name the line, the key, the value and the reason.
class ConfigTable {
 public:
  /// `table` may be null, for one that the file lacks. `prefix` is such as "limits.".
  ConfigTable(const toml::table* table, std::string prefix)
      : table_(table), prefix_(std::move(prefix)) {}

  /// Each of these leaves `value` as it is if the key is absent, and returns whether it was there.
  bool read(const std::string& key, std::string& value);
  bool read(const std::string& key, std::vector<std::string>& value);
  bool read(const std::string& key, bool& value);
  bool read(const std::string& key, double& value);
  bool read(const std::string& key, int& value);
  bool read(const std::string& key, std::uint64_t& value);

  template <typename Value>
  void require(const std::string& key, Value& value) {
    if (!read(key, value)) refuse_missing(key);
  }

  /// The position in `choices` of the key's text.
  std::optional<std::size_t> choice(const std::string& key,
                                    const std::vector<std::string>& choices);

  ConfigTable table(const std::string& key);
  std::vector<ConfigTable> tables(const std::string& key);
  /// For a table whose keys the user chooses.
  [[nodiscard]] std::vector<std::string> keys() const;

  [[nodiscard]] bool exists() const { return table_ != nullptr; }

  /// Throws for a key that nobody asked for.
  void finish() const;

 private:
  const toml::node* find(const std::string& key);
  [[noreturn]] void refuse(const std::string& key, const toml::node& node,
                           const std::string& reason) const;
  [[noreturn]] void refuse_missing(const std::string& key) const;

  const toml::table* table_;
  std::string prefix_;
  std::set<std::string> asked_;
};

}  // namespace centmon
