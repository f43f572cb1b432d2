#include "config/toml_text.hpp"

#include <boost/locale/encoding_utf.hpp>

#include "centmon/core/text.hpp"

namespace centmon {
namespace {

using boost::locale::conv::utf_to_utf;

constexpr char32_t no_break_space = 0xA0;
constexpr char32_t last_letter = 0xFEFF;
constexpr char32_t private_plane = 0xF0000;

}  // namespace

std::string disguised(std::string bytes) {
  std::string text;
  TextDecoder().decode(bytes, text);
  std::u32string letters = utf_to_utf<char32_t>(valid_utf8(text));
  for (char32_t& letter : letters) {
    if (letter == no_break_space) letter = ' ';
    if (letter > no_break_space && letter <= last_letter) letter += private_plane;
  }
  return utf_to_utf<char>(letters);
}

std::string undisguised(std::string_view text) {
  std::u32string letters = utf_to_utf<char32_t>(valid_utf8(text));
  for (char32_t& letter : letters) {
    if (letter > private_plane + no_break_space && letter <= private_plane + last_letter)
      letter -= private_plane;
  }
  return valid_utf8(utf_to_utf<char>(letters));
}

}  // namespace centmon
