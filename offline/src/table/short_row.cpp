#include "table/short_row.hpp"

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace centmon {
namespace {

constexpr std::uint64_t each = 0x0101010101010101;
constexpr std::uint64_t tops = each * 0x80;

/// The top bit of each byte that is over `most`.
std::uint64_t bytes_over(std::uint64_t bytes, unsigned most) {
  return (((bytes & ~tops) + each * (0x7F - most)) | bytes) & tops;
}

/// Of eight digits, the first in the lowest byte.
std::uint32_t value_of(std::uint64_t digits) {
  digits = (digits * 10 + (digits >> 8U)) & 0x00FF00FF00FF00FF;
  digits = (digits * 100 + (digits >> 16U)) & 0x0000FFFF0000FFFF;
  return static_cast<std::uint32_t>(digits * 10'000 + (digits >> 32U));
}

}  // namespace

std::size_t read_short_row(std::string_view text, char separator, char decimal_mark,
                           std::span<double> values) {
  // Both sides of the division are exact in a double, so it gives the correctly rounded value.
  static constexpr std::array powers{1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1, 1e0, 1e0};
  if (std::endian::native != std::endian::little || separator == decimal_mark) return 0;
  std::size_t at = 0;
  for (double& value : values) {
    std::uint64_t bytes = 0;
    if (at + sizeof bytes >= text.size()) return 0;
    std::memcpy(&bytes, &text[at], sizeof bytes);
    std::uint64_t marks =
        ~bytes_over(bytes ^ each * static_cast<unsigned char>(decimal_mark), 0) & tops;
    bytes ^= each * '0';
    const auto length = static_cast<unsigned>(std::countr_zero(bytes_over(bytes, 9) & ~marks)) / 8;
    at += length;
    if (length == 0 || (marks & 0x80U) != 0 ||
        text[at++] != (&value == &values.back() ? '\n' : separator))
      return 0;
    bytes <<= 64 - 8 * length;
    marks <<= 64 - 8 * length;
    if ((marks & (marks - 1)) != 0) return 0;
    // The digits before the mark move up into its place.
    const std::uint64_t through_mark = (marks << 1U) - (marks != 0 ? 1 : 0);
    value = value_of((bytes & ~through_mark) | (bytes << 8U & through_mark)) /
            powers[static_cast<unsigned>(std::countr_zero(marks)) / 8];
  }
  return at - 1;
}

}  // namespace centmon
