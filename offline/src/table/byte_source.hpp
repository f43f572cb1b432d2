#pragma once

#include <memory>
#include <string>
#include <vector>

namespace centmon {

/// The bytes of a file or of standard input, unpacked if they are gzipped. A tree or a
/// histogram of a ROOT file comes as CSV.
class ByteSource {
 public:
  /// Of a tree, only the usual columns and `branches` are read.
  explicit ByteSource(const std::string& path, const std::vector<std::string>& branches = {});
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  ~ByteSource();

  /// Appends some more bytes to `out`; false at the end.
  bool read(std::string& out);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Of the stored bytes that were read so far.
  [[nodiscard]] std::string sha256() const;

 private:
  struct State;
  void open_root(const std::vector<std::string>& branches);
  bool fill();
  void inflate_into(std::string& out);

  std::string name_;
  std::unique_ptr<State> state_;
};

std::string sha256_of(const std::string& bytes);

}  // namespace centmon
