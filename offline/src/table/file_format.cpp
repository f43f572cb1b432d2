#include "table/file_format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <utility>

#include "centmon/core/error.hpp"
#include "centmon/offline/root_files.hpp"
#include "centmon/offline/table.hpp"

namespace centmon {
namespace {

using namespace std::string_view_literals;
using Pair = std::pair<std::string_view, std::string_view>;

constexpr std::size_t telling_bytes = 4096;

std::string_view format_by_ending(std::string_view file) {
  constexpr std::array<Pair, 5> endings{{{".root", "root"},
                                         {".parquet", "parquet"},
                                         {".pq", "parquet"},
                                         {".yoda", "yoda"},
                                         {".yoda.gz", "yoda"}}};
  for (const auto& [ending, format] : endings) {
    if (file.ends_with(ending)) return format;
  }
  return {};
}

bool has_line_that_starts(std::string_view text, const std::string& words) {
  return text.starts_with(words) || text.find('\n' + words) != std::string_view::npos;
}

std::string_view format_by_start(std::string_view start) {
  if (start.starts_with("root\0"sv)) return "root";
  if (start.starts_with("PAR1\x15")) return "parquet";
  const bool yoda =
      has_line_that_starts(start, "BEGIN YODA_") || has_line_that_starts(start, "# BEGIN YODA_");
  return yoda ? "yoda" : "";
}

/// One line of JSON may be a table's title, but then the line under it has no member.
bool is_json(std::string_view start) {
  const std::size_t name = start.find_first_not_of("[{ \t\r\n");
  if (start.find('{') > name || name == std::string_view::npos || start[name] != '"') return false;
  const std::string_view below = start.substr(std::min(start.find('\n'), start.size()), 100);
  return below.size() <= 1 || below.find("\":") != std::string_view::npos;
}

/// Empty unless it is a regular file: a pipe's bytes can be read only once.
std::string start_of(const std::string& file) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) return {};
  std::string start(telling_bytes, '\0');
  std::ifstream in(file, std::ios::binary);
  start.resize(static_cast<std::size_t>(in.read(start.data(), telling_bytes).gcount()));
  return start;
}

}  // namespace

TablePath TablePath::of(const std::string& path) {
  std::error_code ignored;
  if (std::filesystem::exists(path, ignored)) return {.file = path};
  for (std::size_t at = path.size(); at > 0 && (at = path.rfind(':', at - 1)) < path.size();) {
    TablePath cut{.file = path.substr(0, at), .object = path.substr(at)};
    if (!cut.converted_format().empty()) return cut;
  }
  return {.file = path};
}

std::string_view TablePath::converted_format() const {
  const std::string_view format = file == "-" ? "" : format_by_start(start_of(file));
  return format.empty() ? format_by_ending(file) : format;
}

std::string file_of_table(const std::string& path) { return TablePath::of(path).file; }

bool is_root_path(const std::string& path) {
  return TablePath::of(path).converted_format() == "root";
}

void refuse_other_formats(std::string_view start, const std::string& name) {
  constexpr std::string_view workbook =
      "a spreadsheet; save the table as CSV, as with `soffice --headless --convert-to csv {}`";
  constexpr std::array<Pair, 14> kinds{{
      {"\xFF\xFE\0\0"sv, "UTF-32; convert it with `iconv -f UTF-32 -t UTF-8 {}`"},
      {"PK\3\4",
       "a spreadsheet or another zip archive; save the table as CSV, as with `soffice --headless "
       "--convert-to csv {}`, or unpack it with `unzip`"},
      {"\xD0\xCF\x11\xE0", workbook},
      {"\xFD"
       "7zXZ",
       "packed with xz; give - for it, and pipe in `xzcat {}`"},
      {"BZh9", "packed with bzip2; give - for it, and pipe in `bzcat {}`"},
      {"\x28\xB5\x2F\xFD", "packed with zstd; give - for it, and pipe in `zstdcat {}`"},
      {"\x04\x22\x4D\x18", "packed with LZ4; give - for it, and pipe in `lz4cat {}`"},
      {"\x89HDF", "HDF5; in Python, give centmon.fit the arrays of `h5py.File('{}')`"},
      {"\x93NUMPY", "a NumPy array; convert it with `numpy.savetxt('t.txt', numpy.load('{}'))`"},
      {"ARROW1",
       "Arrow or Feather; convert it with `pandas.read_feather('{}').to_parquet('t.parquet')`"},
      {"SQLite format 3",
       "an SQLite database; export it with `sqlite3 -csv -header {} 'select * from TABLE'`"},
      {"%PDF-", "a PDF document; give the table as CSV"},
      {"<?xml", "XML; give the table as CSV"},
      {"\n\x13"
       "centmon calibration",
       "a calibration, where a table is needed"},
  }};
  const auto refuse = [&](std::string_view what) {
    throw InputError(name + ": this is " + fmt::format(fmt::runtime(what), name));
  };
  for (const auto& [magic, what] : kinds) {
    if (start.starts_with(magic)) refuse(what);
  }
  if (const std::string_view format = format_by_start(start.substr(0, telling_bytes));
      !format.empty()) {
    refuse(fmt::format("a .{} file in a pipe or in gzip; give it by its name, unpacked", format));
  }
  if (has_line_that_starts(start, "dependent_variables:") ||
      has_line_that_starts(start, "independent_variables:")) {
    refuse(
        "HEPData's YAML; download the table as YODA instead, or convert its record with "
        "`hepdata-converter -i yaml -o yoda FOLDER record.yoda`");
  }
  if (is_json(start)) refuse("JSON; convert it with `pandas.read_json('{}').to_csv('t.csv')`");
}

void refuse_binary(std::string_view text, const std::string& name) {
  text = text.substr(0, telling_bytes);
  const auto controls = static_cast<std::size_t>(std::ranges::count_if(
      text, [](unsigned char c) { return c < '\t' || (c > '\r' && c < 26); }));
  if (controls * 25 > text.size()) {
    throw InputError(name +
                     ": this is a binary file of a kind that centmon does not read; give the table "
                     "as CSV, ROOT, Parquet or YODA");
  }
}

}  // namespace centmon
