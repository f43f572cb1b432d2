#include "sample/joined_files.hpp"

#include <fmt/core.h>
#include <glob.h>

#include <filesystem>
#include <memory>
#include <set>

#include "centmon/offline/reduce.hpp"
#include "sample/rows.hpp"
#include "table/fields.hpp"
#include "table/file_format.hpp"

namespace centmon {
namespace {

std::vector<std::string> expand(const std::string& pattern) {
  glob_t found{};
  // NOLINTNEXTLINE(concurrency-mt-unsafe): only GLOB_TILDE makes it so.
  ::glob(pattern.c_str(), 0, nullptr, &found);
  const std::unique_ptr<glob_t, decltype(&globfree)> owner(&found, globfree);
  return {found.gl_pathv, found.gl_pathv + found.gl_pathc};
}

std::vector<std::string> tables_matching(const std::string& path) {
  std::error_code ignored;
  TablePath parts = TablePath::of(path);
  if (parts.file.find_first_of("*?[") == std::string::npos ||
      std::filesystem::exists(parts.file, ignored))
    return {path};
  std::vector<std::string> files = expand(parts.file);
  // In "run*:events", no ending shows where the files' pattern stops.
  if (const auto colon = path.rfind(':'); files.empty() && colon != std::string::npos) {
    parts = {path.substr(0, colon), path.substr(colon)};
    files = expand(parts.file);
  }
  if (files.empty()) throw InputError(path + ": no file matches this pattern");
  for (std::string& file : files) file += parts.object;
  return files;
}

}  // namespace

std::vector<std::string> files_matching(const std::vector<std::string>& paths) {
  std::vector<std::string> all;
  std::set<std::string> seen;
  for (const std::string& path : paths) {
    for (std::string& table : tables_matching(path)) {
      const TablePath parts = TablePath::of(table);
      std::error_code error;
      const std::string real = std::filesystem::canonical(parts.file, error);
      if (!seen.insert(error ? table : real + parts.object).second)
        throw InputError(table + ": it is given twice, so its events would count twice");
      all.push_back(std::move(table));
    }
  }
  return all;
}

void join_units(std::string& unit, const std::string& more, const std::string& table,
                const char* column) {
  if (unit.empty()) unit = more;
  if (more.empty() || lower_case(more) == lower_case(unit)) return;
  throw InputError(fmt::format(
      "{}: its {} is in {}, but that of the files before it is in {}, and nothing is converted",
      table, column, more, unit));
}

bool JoinedFiles::add(const TableReader& table, const std::array<std::string, 2>& units) {
  const Provenance::Input source = source_of(table, "data");
  if (count_++ == 0) {
    first_ = table.name();
    source_ = source;
  } else {
    add_source(source_, source);
  }
  if (table.rows() == 0) {
    warnings.push_back(source.name + " has no rows.");
    return false;
  }
  const auto [same, is_new] =
      files_.emplace(source.sha256 + TablePath::of(table.name()).object, source.name);
  if (!is_new) {
    warnings.push_back(
        fmt::format("{} is a copy of {}, so its events count twice.", source.name, same->second));
  }
  join_units(units_[0], units[0], table.name(), "n_hits");
  join_units(units_[1], units[1], table.name(), "e_sp");
  return true;
}

void JoinedFiles::note_column(const TableReader& table, const std::string& column, bool present) {
  Presence& known = columns_.try_emplace(column, Presence{.in_first = present}).first->second;
  if (known.in_first == present || known.warned) return;
  known.warned = true;
  warnings.push_back(
      fmt::format("{} has {} column {}, unlike the files before it; where there is none, it is 1.",
                  short_name(table.name()), present ? "a" : "no", column));
}

void JoinedFiles::require_rows() const {
  if (source_.rows == 0) throw InputError(name() + ": the table has no rows");
}

void JoinedFiles::describe(RecordedData& data) const {
  data.source = source_;
  data.hits.unit = units_[0];
  if (data.has_energy()) data.energy.unit = units_[1];
  data.warnings.insert(data.warnings.begin(), warnings.begin(), warnings.end());
}

std::string JoinedFiles::name() const { return count_ > 1 ? first_ + " and others" : first_; }

}  // namespace centmon
