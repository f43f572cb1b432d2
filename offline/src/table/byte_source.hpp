#pragma once

#include <memory>
#include <string>

namespace centmon {

/// The bytes of a file or of standard input, unpacked if they are gzipped.
class ByteSource {
 public:
  explicit ByteSource(const std::string& path);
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
  bool fill();
  void inflate_into(std::string& out);

  std::string name_;
  std::unique_ptr<State> state_;
};

}  // namespace centmon
