#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace [[gnu::visibility("default")]] centmon {

/// `text`, with each byte that is not part of valid UTF-8 read as Latin-1. Protobuf and JSON refuse
/// anything else, and names in users' files come in any code page.
std::string valid_utf8(std::string_view text);

/// A name or value from outside, fit for a message or a terminal: valid UTF-8, of limited length,
/// and with no control characters.
std::string printable(std::string_view text);
/// The same, cut after about `longest` bytes.
std::string printable_up_to(std::string_view text, std::size_t longest);

/// Turns the bytes of a text file into UTF-8 with LF line ends and no byte-order mark. It tells
/// UTF-16 from the first bytes. A legacy code page passes unchanged: see `valid_utf8`.
class TextDecoder {
 public:
  /// Moves as much of `bytes` as is complete to the end of `text`.
  void decode(std::string& bytes, std::string& text);

 private:
  enum class Encoding : std::uint8_t { undecided, bytes, utf16_little, utf16_big };

  void detect(std::string& bytes);
  void decode_utf16(std::string& bytes, std::string& text) const;
  void unify_line_ends(std::string& text, std::size_t from);

  Encoding encoding_ = Encoding::undecided;
  bool after_return_ = false;
};

}  // namespace centmon
