#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "table/conversion.hpp"
#include "table/file_format.hpp"

namespace centmon {

/// The bytes of a file or of standard input, unpacked if they are gzipped. A ROOT, Parquet
/// or YODA file comes as rows of CSV, with a `Conversion` in place of the header.
class ByteSource {
 public:
  /// Of a converted file, only the usual columns and the `wanted` ones are read.
  explicit ByteSource(const std::string& path, const ColumnRequest& wanted = {});
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  ~ByteSource();

  /// Appends some more bytes to `out`; false at the end.
  bool read(std::string& out);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::optional<Conversion>& conversion() const { return conversion_; }
  /// Of the stored bytes that were read so far.
  [[nodiscard]] std::string sha256() const;

 private:
  struct State;
  void convert(std::string_view format, const ColumnRequest& wanted);
  void finish_conversion();
  bool fill();
  void inflate_into(std::string& out);

  std::string name_;
  TablePath path_;
  std::optional<Conversion> conversion_;
  std::unique_ptr<State> state_;
};

std::string sha256_of(const std::string& bytes);

}  // namespace centmon
