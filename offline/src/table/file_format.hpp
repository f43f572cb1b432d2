#pragma once

#include <string>
#include <string_view>

namespace centmon {

/// A table's place, as the user writes it: FILE, or FILE:NAME for one of a file's objects.
struct TablePath {
  std::string file;
  /// With its colon; or empty.
  std::string object;

  static TablePath of(const std::string& path);

  /// "root", "parquet" or "yoda", which the Python package converts; empty for any other file. Its
  /// first bytes decide, or else its name's ending.
  [[nodiscard]] std::string_view converted_format() const;
};

/// Throws if a file that starts so is no table of text, and says how to make it one.
void refuse_other_formats(std::string_view start, const std::string& name);

/// The same for one that has no known signature, and whose decoded text starts so.
void refuse_binary(std::string_view text, const std::string& name);

}  // namespace centmon
