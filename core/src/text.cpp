#include "centmon/core/text.hpp"

#include <boost/locale/utf.hpp>

#include <algorithm>
#include <array>
#include <iterator>

namespace centmon {
namespace {

namespace utf = boost::locale::utf;

utf::code_point take_character(std::string_view& text) {
  const auto* next = text.begin();
  utf::code_point character = utf::utf_traits<char>::decode(next, text.end());
  if (character == utf::illegal || character == utf::incomplete) {
    character = static_cast<unsigned char>(text.front());
    next = text.begin() + 1;
  }
  text = {next, text.end()};
  return character;
}

}  // namespace

std::string valid_utf8(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    utf::utf_traits<char>::encode(take_character(text), std::back_inserter(result));
  }
  return result;
}

std::string printable(std::string_view text) { return printable_up_to(text, 120); }

std::string printable_up_to(std::string_view text, std::size_t longest) {
  std::string result;
  while (!text.empty() && result.size() < longest) {
    const utf::code_point character = take_character(text);
    const bool control = character < 0x20 || (character >= 0x7F && character < 0xA0);
    utf::utf_traits<char>::encode(control ? ' ' : character, std::back_inserter(result));
  }
  return text.empty() ? result : result + "...";
}

void TextDecoder::detect(std::string& bytes) {
  const auto take = [&](std::string_view mark) {
    const bool found = bytes.starts_with(mark);
    if (found) bytes.erase(0, mark.size());
    return found;
  };
  // Without a mark, UTF-16 shows in the zero halves of its Latin letters, digits and line ends.
  std::array<std::size_t, 2> zeros{};
  const std::size_t seen = std::min<std::size_t>(bytes.size(), 1000);
  for (std::size_t i = 0; i < seen; ++i) zeros.at(i % 2) += bytes[i] == 0 ? 1 : 0;
  const auto mostly = [&](std::size_t half) {
    return zeros.at(half) > 4 * zeros.at(1 - half) + seen / 50;
  };
  if (take("\xFF\xFE") || mostly(1)) {
    encoding_ = Encoding::utf16_little;
  } else if (take("\xFE\xFF") || mostly(0)) {
    encoding_ = Encoding::utf16_big;
  } else {
    while (take("\xEF\xBB\xBF")) {
    }
    encoding_ = Encoding::bytes;
  }
}

void TextDecoder::decode_utf16(std::string& bytes, std::string& text) const {
  const std::size_t low = encoding_ == Encoding::utf16_little ? 0 : 1;
  std::u16string units(bytes.size() / 2, 0);
  for (std::size_t i = 0; i < units.size(); ++i) {
    units[i] = static_cast<char16_t>(static_cast<unsigned char>(bytes[2 * i + low]) +
                                     256 * static_cast<unsigned char>(bytes[2 * i + 1 - low]));
  }
  auto done = units.begin();
  for (auto next = done; next != units.end(); done = next) {
    const utf::code_point character = utf::utf_traits<char16_t>::decode(next, units.end());
    if (character == utf::incomplete) break;
    utf::utf_traits<char>::encode(character == utf::illegal ? 0xFFFD : character,
                                  std::back_inserter(text));
  }
  bytes.erase(0, 2 * static_cast<std::size_t>(done - units.begin()));
}

void TextDecoder::unify_line_ends(std::string& text, std::size_t from) {
  if (!after_return_ && text.find('\r', from) == std::string::npos) return;
  std::size_t kept = from;
  for (std::size_t i = from; i < text.size(); ++i) {
    const char c = text[i];
    if (c != '\n' || !after_return_) text[kept++] = c == '\r' ? '\n' : c;
    after_return_ = c == '\r';
  }
  text.resize(kept);
}

void TextDecoder::decode(std::string& bytes, std::string& text) {
  if (encoding_ == Encoding::undecided) detect(bytes);
  const std::size_t start = text.size();
  if (encoding_ == Encoding::bytes) {
    text += bytes;
    bytes.clear();
  } else {
    decode_utf16(bytes, text);
  }
  unify_line_ends(text, start);
}

}  // namespace centmon
